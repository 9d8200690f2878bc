package dev.reweave.cli.member;

import dev.reweave.agent.store.NodeFolder;
import dev.reweave.host.ShellWords;
import dev.reweave.refusal.Refusal;
import dev.reweave.topology.Adjacency;
import dev.reweave.topology.Topology;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "evict",
    description =
        "Has a running node drop a neighbour that is gone for good. Refused if that one answers, or"
            + " if the supervisor knows that the overlay would be split.")
final class EvictCommand implements Callable<Integer> {
  @Parameters(index = "0", paramLabel = "FOLDER", description = "The surviving node's folder.")
  private Path folder = Path.of("");

  @Parameters(index = "1", paramLabel = "NEIGHBOUR", description = "The dead node's name.")
  private String neighbour = "";

  @Option(
      names = "--force",
      description =
          "Evicts it even if it answers, as when it lies, and even if that splits the overlay.")
  private boolean force;

  @Mixin private final OptionalSupervisor supervisor = new OptionalSupervisor();

  @Override
  public Integer call() throws IOException, InterruptedException {
    NodeFolder.Charter charter = new NodeFolder(folder).charter();
    Optional<Topology> known = supervisor.topologyOf(charter.overlay());
    if (!force && supervisor.isKnown()) {
      requireDispensable(known);
    }
    supervisor.servers.postToAgent(folder, "evictions", Map.of("node", neighbour, "force", force));
    System.err.printf("Evicted '%s' here.%n", neighbour);
    known
        .map(this::neighboursIn)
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

  private void requireDispensable(Optional<Topology> known) {
    List<String> cutOff =
        OptionalSupervisor.cutOffWithout(
            known.orElseThrow(
                () ->
                    Refusal.invalid(
                        "Nothing was done, since it is not known whether this would split the"
                            + " overlay. To evict all the same, pass --force.")),
            neighbour);
    if (!cutOff.isEmpty()) {
      throw Refusal.invalid(
          "Nothing was done, since without '"
              + neighbour
              + "' the overlay would be split, and "
              + Refusal.sample(cutOff)
              + " cut off. If it is only away, wait for it. If it is gone for good, first link the"
              + " parts with an invitation, or pass --force.");
    }
  }

  private List<String> neighboursIn(Topology topology) {
    int node = topology.names().id(neighbour);
    return node < 0
        ? List.of()
        : new Adjacency(topology.nodeCount(), topology.links())
            .neighbours(node)
            .distinct()
            .mapToObj(topology.names()::name)
            .toList();
  }
}
