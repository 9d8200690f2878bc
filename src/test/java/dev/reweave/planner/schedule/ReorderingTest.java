package dev.reweave.planner.schedule;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reweave.Graphs;
import dev.reweave.Seeded;
import dev.reweave.planner.Instances;
import dev.reweave.planner.Monitor;
import dev.reweave.planner.constraints.Constraints;
import dev.reweave.planner.model.Profile;
import dev.reweave.primitive.Network;
import dev.reweave.primitive.Step;
import dev.reweave.primitive.Steps;
import dev.reweave.topology.Topology;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class ReorderingTest {
  @Test
  void randomStepsKeepTheirResultAndEachNodesPeakInFewerRounds() {
    AtomicInteger improved = new AtomicInteger();
    List<Step<Integer>> all = Graphs.allSteps(12);
    Seeded.check(
        "reordered walks",
        400,
        random -> {
          Topology source = Graphs.connected(random, 12, random.nextInt(8), random.nextBoolean());
          // Some nodes start above their limit.
          int[] limits =
              Arrays.stream(source.degrees())
                  .map(degree -> degree - 1 + random.nextInt(5))
                  .toArray();
          Network network = new Network(source);
          Steps steps = new Steps();
          for (int tries = 0; steps.size() < 60 && tries < 50_000; tries++) {
            Step<Integer> step = all.get(random.nextInt(all.size()));
            if (fits(step, network, limits) && network.offer(step) == null) {
              steps.add(step);
            }
          }
          Profile reordered =
              new Reordering(source, Constraints.NONE.withOwnLimits(limits), Monitor.NONE)
                  .improve(steps);
          assertThat(reordered.steps()).containsExactlyInAnyOrderElementsOf(steps);
          Network again = new Network(source);
          reordered
              .steps()
              .forEach(
                  step ->
                      assertThat(fits(step, again, limits) && again.offer(step) == null).isTrue());
          assertThat(again.topology()).isEqualTo(network.topology());
          int before = Instances.rounds(steps, 0, steps.size());
          assertThat(reordered.rounds())
              .isEqualTo(Instances.rounds(reordered.steps(), 0, steps.size()))
              .isLessThanOrEqualTo(before);
          improved.addAndGet(reordered.rounds() < before ? 1 : 0);
        });
    assertThat(improved).hasValueGreaterThan(200);
  }

  private static boolean fits(Step<Integer> step, Network network, int[] limits) {
    return step.nodes().stream()
        .allMatch(node -> step.degreeChange(node) <= 0 || network.degree(node) < limits[node]);
  }

  @Test
  void timetableNeverBooksNodeTwiceHoweverLate() {
    Timetable timetable = new Timetable(4);
    Set<String> taken = new HashSet<>();
    Random random = new Random(1);
    for (int turn = 0; turn < 60_000; turn++) {
      int node = random.nextInt(4);
      int earliest = random.nextInt(turn + 1);
      int round = timetable.book(node, (node + 1) % 4, node, earliest);
      assertThat(
              round >= earliest
                  && taken.add(node + " " + round)
                  && taken.add((node + 1) % 4 + " " + round))
          .isTrue();
    }
  }
}
