package dev.reweave.planner.pipeline;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.reweave.Graphs;
import dev.reweave.Seeded;
import dev.reweave.planner.Instances;
import dev.reweave.planner.Monitor;
import dev.reweave.planner.Strategy;
import dev.reweave.planner.constraints.Constraints;
import dev.reweave.planner.model.Instance;
import dev.reweave.primitive.Network;
import dev.reweave.primitive.Primitive;
import dev.reweave.primitive.Step;
import dev.reweave.topology.Links;
import dev.reweave.topology.Topology;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** A hostile supervisor has introduced neighbours to each other until no node took any more. */
class FullNodesTest {
  @Test
  void plansLeadBackToTheSparseTopology() {
    Seeded.check(
        "full nodes",
        30,
        random -> {
          Topology sparse =
              Graphs.connected(
                  random, 3 + random.nextInt(14), random.nextInt(3), random.nextBoolean());
          int limit = sparse.peakDegree() + 2 + random.nextInt(4);
          Topology full = filled(sparse, limit, random);
          if (Arrays.stream(full.degrees()).allMatch(links -> links == limit)
              && Links.distinct(full.undirected().links()).length == full.linkCount()) {
            return;
          }
          Constraints constraints =
              Constraints.NONE.withOwnLimits(
                  IntStream.range(0, full.nodeCount()).map(node -> limit).toArray());
          Instances.assertSound(
              new Instance(full, sparse, constraints, Monitor.NONE),
              Planner.plan(full, sparse, Strategy.BEST, constraints, Monitor.NONE).steps());
        });
  }

  @Test
  void whereNoStepIsLegalTheRefusalSaysWhatToRaise() {
    assertThatThrownBy(
            () ->
                Planner.plan(
                    Graphs.of("a-b b-c c-a"),
                    Graphs.of("a-b b-c"),
                    Strategy.BEST,
                    Constraints.NONE.withOwnLimits(new int[] {2, 2, 2}),
                    Monitor.NONE))
        .hasMessageContaining("raise max-links");
  }

  private static Topology filled(Topology start, int limit, Random random) {
    Network network = new Network(start);
    boolean withParallels = random.nextBoolean();
    List<Step<Integer>> steps =
        Graphs.allSteps(start.nodeCount()).stream()
            .filter(step -> step.type() == Primitive.INTRODUCTION)
            .toList();
    for (int tries = 0; tries < 20 * steps.size(); tries++) {
      Step<Integer> step = steps.get(random.nextInt(steps.size()));
      if (network.degree(step.peer()) < limit
          && network.degree(step.subject()) < limit
          && (withParallels || network.between(step.peer(), step.subject()) == 0)) {
        network.offer(step);
      }
    }
    return network.topology();
  }
}
