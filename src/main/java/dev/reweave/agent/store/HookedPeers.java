package dev.reweave.agent.store;

import dev.reweave.host.PrivateFiles;
import dev.reweave.protocol.Contact;
import dev.reweave.protocol.Records;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The peers for which a link handler may have set something up, so that a crash leaves nothing
 * behind.
 */
public final class HookedPeers {
  private final FolderFiles files;
  private @Nullable Set<Contact> written;

  record Hooked(List<Contact> peers) {}

  public HookedPeers(Path folder) {
    files = new FolderFiles(folder);
  }

  public List<Contact> read() throws IOException {
    return Files.exists(files.path().resolve(FolderFiles.HOOKED))
        ? files.read(FolderFiles.HOOKED, Hooked.class).peers()
        : List.of();
  }

  /** Keeps only what a handler is told, and writes only if that has changed. */
  public synchronized void store(Collection<Contact> peers) throws IOException {
    Set<Contact> told =
        peers.stream()
            .map(peer -> new Contact(peer.id(), peer.address(), peer.attributes(), 0))
            .collect(Collectors.toCollection(LinkedHashSet::new));
    if (!told.equals(written)) {
      written = null;
      PrivateFiles.write(
          files.path().resolve(FolderFiles.HOOKED), Records.write(new Hooked(List.copyOf(told))));
      written = told;
    }
  }
}
