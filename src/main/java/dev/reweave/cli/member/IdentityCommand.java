package dev.reweave.cli.member;

import dev.reweave.agent.authority.Lines;
import dev.reweave.agent.enrolment.FolderEdit;
import dev.reweave.agent.store.NodeFolder;
import dev.reweave.protocol.Identity;
import dev.reweave.refusal.Refusal;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "identity",
    description =
        "Prints the public line that authorities sign: the overlay, and a node's name and key.")
final class IdentityCommand implements Callable<Integer> {
  @Parameters(
      index = "0",
      paramLabel = "FOLDER",
      description = "The folder of the node, or with NODE that of any member.")
  private Path path = Path.of("");

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "NODE",
      description =
          "Another node, whose own folder is out of reach: a neighbour, or with --supervisor any"
              + " member.")
  private @Nullable String other;

  @Mixin private final OptionalSupervisor supervisor = new OptionalSupervisor();

  @Override
  public Integer call() throws IOException {
    NodeFolder folder = new NodeFolder(path);
    NodeFolder.Charter charter = folder.charter();
    Identity node =
        other == null
            ? new Identity(charter.name(), folder.key().publicKey())
            : find(folder, other);
    System.out.println(new Lines.Named(charter.overlay(), charter.overlayId(), node).toLine());
    return 0;
  }

  private Identity find(NodeFolder folder, String name) throws IOException {
    Optional<Identity> neighbour = FolderEdit.neighbourNamed(folder, name);
    if (neighbour.isPresent()) {
      return neighbour.get();
    }
    Identity told =
        supervisor
            .identityOf(folder.charter().overlay(), name)
            .orElseThrow(
                () ->
                    Refusal.invalid(
                        "'"
                            + name
                            + "' is not known here. Run this at one of its neighbours, or pass"
                            + " --supervisor."));
    System.err.println(
        "This key is the supervisor's word. A hostile one could give you the key of another"
            + " member.");
    return told;
  }
}
