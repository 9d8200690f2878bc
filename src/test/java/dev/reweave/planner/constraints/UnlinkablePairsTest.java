package dev.reweave.planner.constraints;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.reweave.Graphs;
import dev.reweave.Seeded;
import dev.reweave.planner.Instances;
import dev.reweave.planner.Monitor;
import dev.reweave.planner.Strategy;
import dev.reweave.planner.model.Instance;
import dev.reweave.planner.pipeline.Planner;
import dev.reweave.primitive.Steps;
import dev.reweave.refusal.ErrorCode;
import dev.reweave.rules.OverlayRules;
import dev.reweave.rules.Reach;
import dev.reweave.rules.Reaches;
import dev.reweave.targets.Shape;
import dev.reweave.topology.Topology;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class UnlinkablePairsTest {
  @ParameterizedTest
  @EnumSource(Strategy.class)
  void noStepLinksAPairThatCannotBeLinked(Strategy strategy) {
    Seeded.check(
        "unlinkable pairs, " + strategy,
        Seeded.upTo(strategy == Strategy.EXACT || strategy == Strategy.BEST ? 25 : 300),
        random -> {
          int size = 3 + random.nextInt(strategy == Strategy.EXACT ? 2 : 25);
          List<Reach> reaches = Reaches.random(random, size);
          boolean directed = random.nextBoolean();
          assertPlanned(
              Reaches.connected(random, reaches, directed),
              Reaches.connected(random, reaches, directed),
              strategy,
              Constraints.NONE,
              reaches);
        });
  }

  @ParameterizedTest
  @EnumSource(names = {"BEST", "LIVE"})
  void ringOfWhichEverySecondNodeIsOutboundOnlyIsReshuffledWithoutAHub(Strategy strategy) {
    List<Reach> reaches =
        IntStream.range(0, 80)
            .mapToObj(node -> node % 2 == 0 ? Reach.RELAY : Reach.OUTBOUND_ONLY)
            .toList();
    Topology[] rings = new Topology[2];
    Arrays.setAll(
        rings,
        seed ->
            new Shape(
                    Shape.Kind.RING,
                    List.of(),
                    List.of(),
                    null,
                    null,
                    (long) seed,
                    false,
                    null,
                    null)
                .resolve(Graphs.empty(80, false), 80, OverlayRules.of(reaches)));
    assertPlanned(rings[0], rings[1], strategy, Constraints.withMaxDegree(6), reaches);
  }

  @Test
  void linkThatCannotCarryAStepIsRefusedUnlessAnEndIsAvoided() {
    Topology source = Graphs.of("p-q p-r q-x x-y");
    Topology target = Graphs.of("p-q q-r q-x x-y");
    Constraints constraints = Constraints.of(Reaches.byName(source));
    assertThatThrownBy(() -> Planner.plan(source, target, Strategy.BEST, constraints, Monitor.NONE))
        .hasFieldOrPropertyWithValue("code", ErrorCode.UNLINKABLE)
        .hasMessageContaining("'x' and 'y' are both outbound-only");
    Constraints avoiding = constraints.avoiding(List.of("y"), source.names());
    assertThat(Planner.plan(source, target, Strategy.BEST, avoiding, Monitor.NONE).steps())
        .hasSize(1);
  }

  private static void assertPlanned(
      Topology source,
      Topology target,
      Strategy strategy,
      Constraints limits,
      List<Reach> reaches) {
    Steps steps =
        Planner.plan(source, target, strategy, limits.with(OverlayRules.of(reaches)), Monitor.NONE)
            .steps();
    Instances.assertSound(new Instance(source, target, limits, Monitor.NONE), steps);
    assertThat(steps)
        .allMatch(
            step ->
                step.subject() == null
                    || reaches.get(step.peer()).canLink(reaches.get(step.subject())));
  }
}
