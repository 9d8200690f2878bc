package dev.reweave.planner;

import dev.reweave.Graphs;
import dev.reweave.planner.model.Instance;
import dev.reweave.primitive.LocalNodes;
import dev.reweave.primitive.Network;
import dev.reweave.topology.Topology;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** The optimum by plain breadth-first search over every step that the rules accept. */
public final class BruteForce {
  private BruteForce() {}

  /** The fewest steps, or {@code maxSteps + 1} if that many are not enough. */
  public static int optimum(Instance instance, int maxSteps) {
    Set<Topology> seen = new HashSet<>(Set.of(instance.source));
    List<Topology> level = List.of(instance.source);
    int steps = 0;
    for (; steps <= maxSteps && !seen.contains(instance.target); steps++) {
      level =
          steps == maxSteps
              ? List.of()
              : level.stream().flatMap(BruteForce::successors).filter(seen::add).toList();
    }
    return steps;
  }

  private static Stream<Topology> successors(Topology from) {
    LocalNodes nodes = new LocalNodes(from, id -> "");
    return Graphs.allSteps(from.nodeCount()).stream()
        .filter(step -> nodes.rejectionOf(step) == null)
        .map(
            step -> {
              Network network = new Network(from);
              network.offer(step);
              return network.topology();
            });
  }
}
