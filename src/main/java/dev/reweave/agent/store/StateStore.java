package dev.reweave.agent.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.reweave.host.PrivateFiles;
import dev.reweave.protocol.NodeState;
import dev.reweave.protocol.Records;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;

/** A node's state in its folder: first in state.json, and from its first start on in the log. */
public final class StateStore {
  private static final String LOG = "state.log";

  /**
   * Takes the first state's place once the log holds it. An agent without logs fails, and shows it.
   */
  private static final String MOVED_TO_LOG =
      "\"The state is in state.log. Use a newer release.\"\n";

  private final Path path;
  private final FolderFiles files;
  private final StateLog log;
  private boolean logInUse;

  public StateStore(Path folder) {
    path = folder;
    files = new FolderFiles(folder);
    log = new StateLog(folder.resolve(LOG));
  }

  public NodeState read() throws IOException {
    return hasMovedToLog()
        ? files.read(LOG, log::read)
        : files.read(FolderFiles.STATE, NodeState.class);
  }

  /**
   * Migrates too. Until the second write, a crash leaves the state of before, and an unread log.
   */
  public synchronized void store(NodeState state) throws IOException {
    boolean migrates = !logInUse && !hasMovedToLog();
    if (migrates && Files.exists(path.resolve(LOG))) {
      // If someone has put an old state.json back, this is the only copy of the true state.
      Files.move(
          path.resolve(LOG),
          path.resolve(LOG + "." + Files.getLastModifiedTime(path.resolve(LOG)).toMillis()),
          StandardCopyOption.REPLACE_EXISTING);
    }
    log.store(state);
    if (migrates) {
      PrivateFiles.write(path.resolve(FolderFiles.STATE), MOVED_TO_LOG);
    }
    logInUse = true;
  }

  /**
   * For a folder in which no agent has run. It has no log yet, so that one of any release can
   * start.
   */
  public void storeFirst(NodeState state) throws IOException {
    PrivateFiles.write(path.resolve(FolderFiles.STATE), Records.write(state));
  }

  public boolean hasMovedToLog() throws IOException {
    byte[] mark = MOVED_TO_LOG.getBytes(UTF_8);
    Path file = path.resolve(FolderFiles.STATE);
    return files.read(
        FolderFiles.STATE,
        () -> Files.size(file) == mark.length && Arrays.equals(Files.readAllBytes(file), mark));
  }
}
