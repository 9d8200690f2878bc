package dev.reweave.planner.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.reweave.Graphs;
import dev.reweave.Seeded;
import dev.reweave.planner.Instances;
import dev.reweave.planner.Monitor;
import dev.reweave.planner.Strategy;
import dev.reweave.planner.constraints.Constraints;
import dev.reweave.planner.model.Instance;
import dev.reweave.planner.pipeline.Figures;
import dev.reweave.planner.pipeline.Planner;
import dev.reweave.planner.pipeline.Solution;
import dev.reweave.primitive.Steps;
import dev.reweave.refusal.ErrorCode;
import dev.reweave.refusal.Refusal;
import dev.reweave.topology.Links;
import dev.reweave.topology.Topology;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.jgrapht.GraphTests;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LivePlansTest {
  private static Solution plan(Topology source, Topology target, Constraints constraints) {
    return Planner.plan(source, target, Strategy.LIVE, constraints, Monitor.NONE);
  }

  private static int[] unionDegrees(Instance instance) {
    return Links.degrees(instance.nodeCount, instance.unionLinks());
  }

  @Test
  void sourceIsWholeUpToTheBarrierAndTheTargetFromThere() {
    Seeded.check(
        "live plans",
        300,
        random -> {
          Instance instance = Instances.random(random, 40);
          Solution solution = plan(instance.source, instance.target, Constraints.NONE);
          Steps steps = solution.steps();
          int barrier = solution.figures().barrier();
          List<Topology> states = Instances.states(instance.source, steps);
          assertThat(states.subList(0, barrier + 1))
              .allMatch(state -> instance.source.minus(state).length == 0);
          assertThat(states.subList(barrier, states.size()))
              .allMatch(state -> instance.target.minus(state).length == 0)
              .endsWith(instance.target);
          assertThat(solution.figures().rounds())
              .isEqualTo(
                  Instances.rounds(steps, 0, barrier)
                      + Instances.rounds(steps, barrier, steps.size()));
          assertThat(solution.figures().makeBeforeBreak()).isTrue();
          assertThat(solution.warnings()).isEmpty();
          assertThat(plan(instance.source, instance.target, Constraints.NONE).steps())
              .containsExactlyElementsOf(steps);
        });
  }

  @Test
  void whereSourceAndTargetSurviveAnyOneDeathEveryStateDoes() {
    AtomicInteger fragileUnderBest = new AtomicInteger();
    Seeded.check(
        "no cut node",
        60,
        random -> {
          int size = 4 + random.nextInt(30);
          boolean directed = random.nextBoolean();
          Topology source =
              Graphs.rings(size, 1 + random.nextInt(4) / 3, directed, random.nextInt());
          Topology target =
              Graphs.rings(size, 1 + random.nextInt(4) / 3, directed, random.nextInt());
          assertThat(Instances.states(source, plan(source, target, Constraints.NONE).steps()))
              .allMatch(LivePlansTest::survivesAnyDeath);
          Solution best =
              Planner.plan(source, target, Strategy.BEST, Constraints.NONE, Monitor.NONE);
          if (!Instances.states(source, best.steps()).stream()
              .allMatch(LivePlansTest::survivesAnyDeath)) {
            fragileUnderBest.incrementAndGet();
            assertThat(best.figures().makeBeforeBreak()).isFalse();
          }
        });
    assertThat(fragileUnderBest)
        .as("the property tells the strategies apart")
        .hasValueGreaterThan(10);
  }

  private static boolean survivesAnyDeath(Topology state) {
    return GraphTests.isBiconnected(Graphs.asJgrapht(state.nodeCount(), state.links()));
  }

  @Test
  void twoSpareLinksAlwaysDoAndFewerAreKeptOrRefused() {
    AtomicInteger foundWhenTight = new AtomicInteger();
    Seeded.check(
        "limited live plans",
        Seeded.upTo(600),
        random -> {
          Instance instance = Instances.random(random, 25);
          int headroom = random.nextInt(4);
          int[] limits =
              Arrays.stream(unionDegrees(instance)).map(degree -> degree + headroom).toArray();
          try {
            int[] peaks =
                Instances.assertSound(
                    instance,
                    plan(instance.source, instance.target, Constraints.NONE.withOwnLimits(limits))
                        .steps());
            IntStream.range(0, limits.length)
                .forEach(node -> assertThat(peaks[node]).isLessThanOrEqualTo(limits[node]));
            foundWhenTight.addAndGet(headroom < 2 ? 1 : 0);
          } catch (Refusal refusal) {
            assertThat(headroom).isLessThan(2);
            assertThat(refusal.code()).isEqualTo(ErrorCode.DEGREE_LIMIT);
          }
        });
    assertThat(foundWhenTight).hasValueGreaterThan(Seeded.upTo(100));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  @Tag("slow")
  void longRingsTakeFewRoundsAndAtMostSixteenSpareLinks(boolean directed) {
    Topology source = Graphs.rings(2000, 1, directed, 1);
    Figures figures = plan(source, Graphs.rings(2000, 1, directed, 2), Constraints.NONE).figures();
    assertThat(figures.rounds()).isLessThan(400);
    assertThat(figures.peakDegree()).isLessThanOrEqualTo(4 + 16);
  }

  @Test
  void fullNodeStillIntroducesItsNeighbours() {
    Topology star = Graphs.of("hub-a hub-b hub-c");
    assertThat(
            plan(star, Graphs.of("hub-a hub-b hub-c a-b b-c"), Constraints.withMaxDegree(3))
                .steps()
                .size())
        .isEqualTo(2);
  }

  @Test
  void noRoomForBothNamesTheNodeAndWhatWouldWork() {
    assertThatThrownBy(
            () ->
                plan(
                    Graphs.of("a-b b-c c-d"),
                    Graphs.of("a-c b-c b-d"),
                    Constraints.withMaxDegree(2)))
        .hasMessageContainingAll("'b' has 3 links in source and target together", "A limit of 5");
    assertThatThrownBy(
            () ->
                plan(
                    Graphs.of("a-b a-c a-d b-e"),
                    Graphs.of("a-b a-c a-e b-d"),
                    Constraints.withMaxDegree(3)))
        .hasMessageContainingAll("'a' has 4 links", "strategy=best", "would work");
  }
}
