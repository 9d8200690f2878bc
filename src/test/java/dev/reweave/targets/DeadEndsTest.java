package dev.reweave.targets;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.reweave.Graphs;
import dev.reweave.Seeded;
import dev.reweave.refusal.ErrorCode;
import dev.reweave.rules.OverlayRules;
import dev.reweave.targets.resilience.Resilience;
import dev.reweave.topology.Links;
import dev.reweave.topology.Topology;
import dev.reweave.topology.latency.Latency;
import dev.reweave.topology.latency.RoundTrips;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class DeadEndsTest {
  private static OverlayRules without(int... nodes) {
    return OverlayRules.NONE.withoutTransit(IntStream.of(nodes));
  }

  @Test
  void targetThatReliesOnSuchMemberIsRefused() {
    Topology ring = Graphs.of("a-b b-c c-d a-d");
    assertThat(
            new Target.Change(List.of(), List.of(List.of("a", "b")))
                .resolve(ring, 100, without(1))
                .linkCount())
        .isEqualTo(3);
    assertThatThrownBy(
            () ->
                new Target.Change(List.of(), List.of(List.of("a", "d")))
                    .resolve(ring, 100, without(1)))
        .hasFieldOrPropertyWithValue("code", ErrorCode.NODE_POLICY)
        .hasMessageContaining("paths to 'a' lead only through");
    assertThatThrownBy(
            () -> new Target.Whole(Graphs.of("a-b b-c c-d")).resolve(ring, 100, without(0, 1)))
        .hasMessageContaining("paths to 'a'");
  }

  @ParameterizedTest
  @EnumSource(Shape.Kind.class)
  void noShapeReliesOnThemAndEachIsItsOwnNearest(Shape.Kind kind) {
    Seeded.check(
        "transit " + kind,
        10,
        random -> {
          int size = 8 + random.nextInt(8);
          Topology present = Graphs.rings(size, 1, false, random.nextInt());
          OverlayRules rules =
              without(random.ints(2, 0, size).toArray())
                  .with((one, other) -> 10 + Math.abs(one - other) * 7, "");
          Shape shape =
              new Shape(
                  kind, List.of(), List.of(), null, null, null, kind.hasNearest(), null, null);
          Topology target = shape.resolve(present, 1000, rules);
          Set<String> ends =
              IntStream.range(0, size)
                  .filter(node -> !rules.forwards(node))
                  .mapToObj(present.names()::name)
                  .collect(Collectors.toSet());
          Resilience found = Resilience.of(target, ends, 10);
          assertThat(found.connected()).isTrue();
          if (Set.of(Shape.Kind.RING, Shape.Kind.RESILIENT, Shape.Kind.FASTEST).contains(kind)) {
            assertThat(found.cutNodes()).isEmpty();
          }
          if (kind == Shape.Kind.FASTEST) {
            assertThat(IntStream.of(target.degrees()).max().orElseThrow()).isLessThanOrEqualTo(4);
          }
          assertThat(shape.resolve(target, 1000, rules)).isEqualTo(target);
        });
  }

  @Test
  void drainLinksNoNeighbourThroughThem() {
    Topology target = new Drain("d").resolve(Graphs.of("a-d b-d c-d"), 100, without(1));
    assertThat(Resilience.of(target, Set.of("b"), 10).connected()).isTrue();
  }

  @Test
  void reportsCountNoPathThroughThem() {
    Topology triangle = Graphs.of("a-b b-c a-c");
    RoundTrips far = (one, other) -> one + other == 2 ? 120 : 20;
    assertThat(Latency.of(triangle, far).orElseThrow().worstPairs().get(0).millis()).isEqualTo(41);
    assertThat(Latency.of(triangle, far, node -> node != 1).orElseThrow().meanMillis())
        .isEqualTo(53.333);
    assertThat(Resilience.of(Graphs.of("a-b b-c c-d a-d"), Set.of("b"), 10).cutNodes())
        .containsExactly("d");
    assertThat(Resilience.of(Graphs.of("a-b b-c"), Set.of("b"), 10).connected()).isFalse();
  }

  @Test
  void fastestAvoidsLossyLinkUnlessItIsNeeded() {
    Shape fastest =
        new Shape(Shape.Kind.FASTEST, List.of(), List.of(), null, 3, null, true, null, null);
    OverlayRules rules =
        OverlayRules.NONE
            .with((one, other) -> one + other == 1 ? 1 : 50, "")
            .withLossy(LongStream.of(Links.pair(0, 1)));
    assertThat(fastest.resolve(Graphs.of("a-b b-c c-d d-e a-e"), 100, rules).count(0, 1)).isZero();
    assertThat(fastest.resolve(Graphs.of("a-b"), 100, rules).count(0, 1)).isOne();
  }

  @Test
  void linksThemToHubsAloneAndWithinTheDegree() {
    Shape star =
        new Shape(Shape.Kind.STAR, List.of(), List.of("a"), null, null, null, true, null, null);
    assertThat(star.resolve(Graphs.of("a-b b-c"), 100, without(2))).isEqualTo(Graphs.of("a-b a-c"));
    Shape narrow =
        new Shape(Shape.Kind.RESILIENT, List.of(), List.of(), null, 3, null, true, null, null);
    assertThatThrownBy(() -> narrow.resolve(Graphs.of("a-b b-c a-d a-e"), 100, without(3, 4)))
        .hasFieldOrPropertyWithValue("code", ErrorCode.DEGREE_LIMIT);
  }
}
