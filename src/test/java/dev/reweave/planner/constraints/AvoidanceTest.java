package dev.reweave.planner.constraints;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.reweave.Graphs;
import dev.reweave.Seeded;
import dev.reweave.planner.Instances;
import dev.reweave.planner.Monitor;
import dev.reweave.planner.Strategy;
import dev.reweave.planner.model.Instance;
import dev.reweave.planner.model.Replay;
import dev.reweave.planner.pipeline.Planner;
import dev.reweave.primitive.Steps;
import dev.reweave.topology.Components;
import dev.reweave.topology.NodeNames;
import dev.reweave.topology.Topology;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class AvoidanceTest {
  private static final Topology RING = Graphs.of("a-b b-c c-d d-z z-a");

  @Test
  void partialPlansOfEveryStrategyLeaveAvoidedNodesAloneAndDoTheRest() {
    Seeded.check(
        "avoided nodes",
        Seeded.upTo(300),
        random -> {
          Instance wanted = Instances.random(random, 20);
          NodeNames names = wanted.source.names();
          List<String> away =
              names.asList().stream().filter(node -> random.nextInt(6) == 0).toList();
          Avoidance avoidance = Avoidance.of(wanted.source, wanted.target, away, List.of(), true);
          Strategy strategy =
              List.of(Strategy.BEST, Strategy.PAPER, Strategy.LIVE).get(random.nextInt(3));
          Steps steps =
              Planner.plan(
                      wanted.source,
                      avoidance.target(),
                      strategy,
                      Constraints.NONE.avoiding(away, names),
                      Monitor.NONE)
                  .steps();
          Instances.assertSound(
              new Instance(wanted.source, avoidance.target(), Constraints.NONE, Monitor.NONE),
              steps);
          assertThat(steps)
              .allMatch(step -> Collections.disjoint(step.map(names::name).nodes(), away));
          assertThat(avoidance.deferred())
              .isEqualTo(
                  new Deferred(
                      wanted.target.minus(avoidance.target()).length,
                      avoidance.target().minus(wanted.target).length));
          NodeNames rest = NodeNames.of(names.notIn(NodeNames.of(away)));
          if (new Components(wanted.source.on(rest)).count() == 1
              && new Components(wanted.target.on(rest)).count() == 1) {
            assertThat(avoidance.target().on(rest)).isEqualTo(wanted.target.on(rest));
          }
        });
  }

  @Test
  void askedNodeThatIsNeededIsRefusedByName() {
    assertThatThrownBy(
            () ->
                Avoidance.of(
                    RING, Graphs.of("a-b b-c c-d d-z"), List.of("z", "b"), List.of(), false))
        .hasMessageContaining("changes the links of 'z',")
        .hasFieldOrPropertyWithValue("facts", Map.of("nodes", List.of("z")));
    assertThatThrownBy(
            () -> Avoidance.of(RING, Graphs.of("a-b c-d d-z z-a"), List.of("z"), List.of(), false))
        .hasMessageContaining("only through 'z'");
    assertThatThrownBy(() -> Avoidance.of(RING, RING, List.of("y"), List.of(), false))
        .hasMessageContaining("no node 'y'");
  }

  @Test
  void refusalNamesOnlyTheAvoidedNodesThatHoldPartsTogether() {
    Topology source = Graphs.of("a-b a-x x-y y-b a-z z-c");
    assertThatThrownBy(() -> Avoidance.of(source, source, List.of("x", "y", "z"), List.of(), false))
        .hasFieldOrPropertyWithValue("facts", Map.of("nodes", List.of("z")));
  }

  @Test
  void partialPlanKeepsTheLinkThatOnlyTheAvoidedNodeCouldHelpRemove() {
    Avoidance avoidance =
        Avoidance.of(RING, Graphs.of("a-b c-d d-z z-a"), List.of("z"), List.of(), true);
    assertThat(avoidance.target()).isEqualTo(RING);
    assertThat(avoidance.deferred()).isEqualTo(new Deferred(0, 1));
  }

  @Test
  void silentNodeIsAwaitedOnlyIfTheTargetNeedsIt() {
    Avoidance one =
        Avoidance.of(
            RING, Graphs.of("a-b b-c c-d d-z z-a a-c"), List.of(), List.of("b", "z", "c"), false);
    assertThat(one.avoided()).containsExactly("b");
    assertThat(one.awaited()).containsExactly("c", "z");
    Avoidance cutNode =
        Avoidance.of(
            Graphs.of("a-b b-z z-c"), Graphs.of("a-b a-b b-z z-c"), List.of(), List.of("z"), false);
    assertThat(cutNode.avoided()).containsExactly("z");
  }

  @Test
  void linksToAvoidedNodesCountAgainstTheLimit() {
    Topology source = Graphs.of("a-b b-c c-d b-z c-z");
    Topology target = Graphs.of("a-b b-c c-d b-z c-z a-d");
    assertThatThrownBy(
            () ->
                Planner.plan(
                    source,
                    target,
                    Strategy.LIVE,
                    Constraints.withMaxDegree(3).avoiding(List.of("z"), source.names()),
                    Monitor.NONE))
        .hasMessageContaining("limit of 3");
  }

  @Test
  void replayRefusesStepThatBreaksAnyConstraint() {
    Topology source = Graphs.of("a-b b-c");
    Steps steps = new Steps();
    steps.delegate(1, 0, 2);
    for (Constraints broken :
        List.of(
            Constraints.NONE.avoiding(List.of("c"), source.names()),
            Constraints.NONE.withOwnLimits(new int[] {1}))) {
      assertThatThrownBy(
              () ->
                  Replay.of(
                      new Instance(source, Graphs.of("a-b a-c"), broken, Monitor.NONE),
                      steps,
                      null))
          .hasMessageContaining("constraint");
    }
    for (int barrier : new int[] {0, 1}) {
      assertThatThrownBy(
              () ->
                  Replay.of(
                      new Instance(source, Graphs.of("a-b a-c"), Constraints.NONE, Monitor.NONE),
                      steps,
                      barrier))
          .hasMessageContaining("barrier");
    }
  }
}
