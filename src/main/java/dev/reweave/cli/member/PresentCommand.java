package dev.reweave.cli.member;

import dev.reweave.agent.authority.Lines;
import dev.reweave.agent.authority.Receipt;
import dev.reweave.agent.enrolment.FolderEdit;
import dev.reweave.agent.store.NodeFolder;
import dev.reweave.protocol.trust.Certificate;
import dev.reweave.protocol.trust.Statement;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;
import tools.jackson.databind.json.JsonMapper;

@Command(
    name = "present",
    description =
        "Hands signatures of authorities to a node, running or not. They may come one at a time.")
final class PresentCommand implements Callable<Integer> {
  @Parameters(index = "0", paramLabel = "FOLDER", description = "The node's folder.")
  private Path path = Path.of("");

  @Parameters(
      index = "1..*",
      arity = "1..*",
      paramLabel = "SIGNATURE",
      description = "What authority admit, revoke or appoint printed.")
  private List<String> lines = new ArrayList<>();

  @Mixin private final OptionalSupervisor supervisor = new OptionalSupervisor();

  @Override
  public Integer call() throws IOException, InterruptedException {
    NodeFolder folder = new NodeFolder(path);
    // Asked first, since a revoked node is soon no longer there to ask about.
    List<String> splits =
        Lines.certificatesIn(lines, folder.charter().overlayId()).stream()
            .map(Certificate::statement)
            .distinct()
            .filter(Statement.Revocation.class::isInstance)
            .map(revoked -> ((Statement.Revocation) revoked).name())
            .filter(name -> supervisor.isCutNode(folder.charter().overlay(), name))
            .map(
                name ->
                    "Without '"
                        + name
                        + "' the overlay is split. If there is time, drain it before the last"
                        + " signature. Otherwise join the parts with an invitation afterwards.")
            .toList();
    Optional<Receipt> stored = FolderEdit.present(folder, lines);
    Receipt receipt =
        stored.isPresent()
            ? stored.get()
            : JsonMapper.shared()
                .treeToValue(
                    supervisor.servers.postToAgent(path, "signatures", Map.of("signatures", lines)),
                    Receipt.class);
    receipt.progress().forEach(System.err::println);
    Stream.concat(receipt.warnings().stream(), splits.stream())
        .forEach(warning -> System.err.println("Warning: " + warning));
    return 0;
  }
}
