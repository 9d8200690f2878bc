package dev.reweave.planner.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.reweave.Graphs;
import dev.reweave.Seeded;
import dev.reweave.planner.BruteForce;
import dev.reweave.planner.Instances;
import dev.reweave.planner.Monitor;
import dev.reweave.planner.Strategy;
import dev.reweave.planner.constraints.Constraints;
import dev.reweave.planner.model.Instance;
import dev.reweave.primitive.Network;
import dev.reweave.primitive.Step;
import dev.reweave.refusal.ErrorCode;
import dev.reweave.refusal.Refusal;
import dev.reweave.targets.Shape;
import dev.reweave.topology.Topology;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class PlannerTest {
  private static Solution plan(Instance instance, Strategy strategy, Constraints limits) {
    return Planner.plan(instance.source, instance.target, strategy, limits, Monitor.NONE);
  }

  @Test
  void bestIsSoundRepeatableAndNoLongerThanThePaper() {
    Seeded.check(
        "best plans",
        Seeded.upTo(150),
        random -> {
          Instance instance = Instances.random(random, 40);
          Solution solution = plan(instance, Strategy.BEST, Constraints.NONE);
          int[] peaks = Instances.assertSound(instance, solution.steps());
          assertThat(solution.figures().peakDegree())
              .isEqualTo(Arrays.stream(peaks).max().orElseThrow());
          assertThat(solution.figures().length())
              .isBetween(solution.figures().lowerBound(), solution.figures().paperLength());
          assertThat(plan(instance, Strategy.BEST, Constraints.NONE).steps())
              .containsExactlyElementsOf(solution.steps());
        });
  }

  @Test
  @Tag("slow")
  void advisedLimitGivesNoShorterPlanWhereItComesIntoPlay() {
    AtomicInteger compared = new AtomicInteger();
    Seeded.check(
        "advised limits",
        15,
        random -> {
          Topology source = Graphs.rings(30, 1, false, random.nextInt());
          Instance instance =
              new Instance(
                  source,
                  Graphs.rings(30, 1, false, random.nextInt()),
                  Constraints.NONE,
                  Monitor.NONE);
          int limit = AmpleLimit.of(instance).links();
          Figures free = plan(instance, Strategy.BEST, Constraints.NONE).figures();
          if (free.peakDegree() > limit - 8 && free.peakDegree() <= limit + 16) {
            compared.incrementAndGet();
            assertThat(free.length())
                .isLessThanOrEqualTo(
                    plan(instance, Strategy.BEST, Constraints.withMaxDegree(limit))
                        .figures()
                        .length());
          }
        });
    assertThat(compared).hasPositiveValue();
  }

  @Test
  void tightLimitIsKeptOrRefusedWithOneThatWorks() {
    AtomicInteger found = new AtomicInteger();
    Seeded.check(
        "tight limits",
        100,
        random -> {
          Instance instance = Instances.random(random, 30);
          int limit =
              Math.max(instance.source.peakDegree(), instance.target.peakDegree())
                  + random.nextInt(3)
                  - 1;
          try {
            assertThat(
                    Arrays.stream(
                        Instances.assertSound(
                            instance,
                            plan(instance, Strategy.BEST, Constraints.withMaxDegree(limit))
                                .steps())))
                .allMatch(peak -> peak <= limit);
            found.incrementAndGet();
          } catch (Refusal refusal) {
            assertThat(refusal.code()).isEqualTo(ErrorCode.DEGREE_LIMIT);
            int works =
                Integer.parseInt(refusal.detail().replaceAll(".*A limit of (\\d+).*", "$1"));
            assertThat(
                    plan(instance, Strategy.BEST, Constraints.withMaxDegree(works))
                        .figures()
                        .peakDegree())
                .isLessThanOrEqualTo(works);
          }
        });
    assertThat(found).hasValueGreaterThan(40);
  }

  @Test
  void limitAdviceForThePaperNamesTheStrategyThatItHoldsFor() {
    Topology star = Graphs.of("a-b a-c a-d");
    assertThatThrownBy(
            () ->
                Planner.plan(
                    star,
                    Graphs.of("a-b b-c c-d"),
                    Strategy.PAPER,
                    Constraints.withMaxDegree(2),
                    Monitor.NONE))
        .hasMessageContaining("works with strategy=best");
  }

  @Test
  void nodeAboveItsOwnLimitCanBeRelieved() {
    Topology star = Shape.of(Shape.Kind.STAR).resolve(Graphs.empty(100, false), 100);
    int[] own = IntStream.range(0, 100).map(node -> node == 0 ? 2 : 8).toArray();
    Solution solution =
        Planner.plan(
            star,
            Shape.of(Shape.Kind.RING).resolve(star, 100),
            Strategy.BEST,
            Constraints.NONE.withOwnLimits(own),
            Monitor.NONE);
    Network network = new Network(star);
    for (Step<Integer> step : solution.steps()) {
      network.offer(step);
      assertThat(step.nodes())
          .allMatch(node -> step.degreeChange(node) <= 0 || network.degree(node) <= own[node]);
    }
    assertThat(network.degree(0)).isEqualTo(2);
  }

  @Test
  void exactMeetsBruteForceAndNoBoundExceedsIt() {
    Seeded.check(
        "brute force",
        150,
        random -> {
          Instance instance = Instances.random(random, 5);
          Figures exact = plan(instance, Strategy.EXACT, Constraints.NONE).figures();
          assertThat(exact.optimal()).isTrue();
          assertThat(Math.min(exact.length(), 4)).isEqualTo(BruteForce.optimum(instance, 3));
          assertThat(plan(instance, Strategy.PAPER, Constraints.NONE).figures().lowerBound())
              .isLessThanOrEqualTo(exact.length());
        });
  }

  @Test
  void noBoundExceedsRandomWalksOfKnownLength() {
    AtomicInteger aboveTrivial = new AtomicInteger();
    Seeded.check(
        "planted bounds",
        3000,
        random -> {
          Topology source = Graphs.connected(random, 9, random.nextInt(2), random.nextBoolean());
          Network network = new Network(source);
          List<Step<Integer>> steps = Graphs.allSteps(9);
          int length = 1 + random.nextInt(8);
          for (int taken = 0; taken < length; ) {
            taken += network.offer(steps.get(random.nextInt(steps.size()))) == null ? 1 : 0;
          }
          Figures figures =
              Planner.plan(
                      source, network.topology(), Strategy.PAPER, Constraints.NONE, Monitor.NONE)
                  .figures();
          assertThat(figures.lowerBound()).isLessThanOrEqualTo(length);
          aboveTrivial.addAndGet(
              figures.lowerBound() > Math.max(figures.missing(), figures.excess()) ? 1 : 0);
        });
    assertThat(aboveTrivial).hasValueGreaterThan(30);
  }

  @Test
  void warnsOfPeakDegreeAndOfUnprovedOptimum() {
    Topology ring = Shape.of(Shape.Kind.RING).resolve(Graphs.empty(100, false), 100);
    Topology reordered =
        new Shape(Shape.Kind.RING, List.of(), List.of(), null, null, 1L, false, null, null)
            .resolve(ring, 100);
    Solution solution =
        Planner.plan(ring, reordered, Strategy.EXACT, Constraints.NONE, Monitor.NONE);
    assertThat(solution.figures().optimal()).isFalse();
    assertThat(String.join(" ", solution.warnings()))
        .contains("at most 64 nodes", "maxDegree=20", "strategy=live");
  }

  @Test
  void monitorStopsPlanning() {
    Monitor stopper =
        new Monitor() {
          @Override
          public void checkpoint() {
            throw new CancellationException();
          }
        };
    assertThatThrownBy(
            () ->
                Planner.plan(
                    Graphs.of("a-b b-c"),
                    Graphs.of("a-c b-c"),
                    Strategy.BEST,
                    Constraints.NONE,
                    stopper))
        .isInstanceOf(CancellationException.class);
  }
}
