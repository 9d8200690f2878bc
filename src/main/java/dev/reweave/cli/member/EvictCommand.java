package dev.reweave.cli.member;

import dev.reweave.host.ShellWords;
import dev.reweave.node.NodeFolder;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "evict",
    description =
        "Has a running node drop a neighbour that is gone for good. Refused if that one answers.")
final class EvictCommand implements Callable<Integer> {
  @Parameters(index = "0", paramLabel = "FOLDER", description = "The surviving node's folder.")
  private Path folder = Path.of("");

  @Parameters(index = "1", paramLabel = "NEIGHBOUR", description = "The dead node's name.")
  private String neighbour = "";

  @Option(
      names = "--force",
      description = "Evicts it even if it answers, as when it lies. This can split the overlay.")
  private boolean force;

  @Mixin private final OptionalSupervisor supervisor = new OptionalSupervisor();

  @Override
  public Integer call() throws IOException, InterruptedException {
    NodeFolder.Charter charter = new NodeFolder(folder).charter();
    supervisor.servers.postToAgent(folder, "evictions", Map.of("node", neighbour, "force", force));
    System.err.printf("Evicted '%s' here.%n", neighbour);
    supervisor
        .neighboursOf(charter.overlay(), neighbour)
        .ifPresentOrElse(
            others ->
                others.stream()
                    .filter(other -> !other.equals(charter.name()))
                    .forEach(
                        other ->
                            System.err.printf(
                                "Still to run at '%s': reweave evict FOLDER %s%s%n",
                                other, force ? "--force " : "", ShellWords.operand(neighbour))),
            () ->
                System.err.println(
                    "Each of its other neighbours must do the same. The supervisor's warnings list"
                        + " them; with --supervisor URL this command would too."));
    return 0;
  }
}
