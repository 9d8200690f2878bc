package dev.reweave.planner;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reweave.Graphs;
import dev.reweave.planner.constraints.Constraints;
import dev.reweave.planner.model.Instance;
import dev.reweave.primitive.Network;
import dev.reweave.primitive.Step;
import dev.reweave.primitive.Steps;
import dev.reweave.topology.Topology;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** Random planning problems, and a check of plans that leans on JGraphT instead of the planner. */
public final class Instances {
  private Instances() {}

  /** The target is unrelated to the source in half the cases, and a small change in the rest. */
  public static Instance random(Random random, int maxNodes) {
    int size = 1 + random.nextInt(maxNodes);
    boolean directed = random.nextBoolean();
    Topology source = Graphs.connected(random, size, random.nextInt(size + 1), directed);
    Topology target =
        random.nextBoolean()
            ? Graphs.connected(random, size, random.nextInt(size + 1), directed)
            : Graphs.churned(random, source, random.nextInt(1 + size / 2));
    return new Instance(source, target, Constraints.NONE, Monitor.NONE);
  }

  /**
   * Asserts that the steps are legal, stay connected and arrive; returns each node's peak degree.
   */
  public static int[] assertSound(Instance instance, Steps steps) {
    Network network = new Network(instance.source);
    int[] peaks = instance.source.degrees();
    for (Step<Integer> step : steps) {
      assertThat(network.offer(step)).isNull();
      assertThat(Graphs.isConnected(network.topology())).isTrue();
      step.nodes().forEach(node -> peaks[node] = Math.max(peaks[node], network.degree(node)));
    }
    assertThat(network.topology()).isEqualTo(instance.target);
    return peaks;
  }

  /** The topology before the first step, and after each. */
  public static List<Topology> states(Topology source, Steps steps) {
    Network network = new Network(source);
    List<Topology> states = new ArrayList<>(List.of(source));
    for (Step<Integer> step : steps) {
      assertThat(network.offer(step)).isNull();
      states.add(network.topology());
    }
    return states;
  }

  /** The longest chain, among some of the steps, of those that share a node. */
  public static int rounds(Steps steps, int from, int to) {
    Map<Integer, Integer> reached = new HashMap<>();
    for (int index = from; index < to; index++) {
      List<Integer> nodes = steps.get(index).nodes();
      int round =
          1 + nodes.stream().mapToInt(node -> reached.getOrDefault(node, 0)).max().orElseThrow();
      nodes.forEach(node -> reached.put(node, round));
    }
    return reached.values().stream().max(Integer::compare).orElse(0);
  }
}
