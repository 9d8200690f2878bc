package dev.reweave.targets;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.reweave.Graphs;
import dev.reweave.refusal.ErrorCode;
import dev.reweave.topology.Topology;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class TargetTest {
  private static final Topology LINE = Graphs.of("a-b b-c c-d");

  @ParameterizedTest
  @EnumSource(value = Shape.Kind.class, names = "FASTEST", mode = EnumSource.Mode.EXCLUDE)
  void everyShapeConnectsAnyNumberOfNodesWithoutParallelLinks(Shape.Kind kind) {
    for (int size = 1; size <= 40; size++) {
      Topology drawn = Shape.of(kind).resolve(Graphs.empty(size, size % 3 == 0), 10_000);
      assertThat(Graphs.isConnected(drawn)).isTrue();
      assertThat(drawn.links()).doesNotHaveDuplicates();
    }
  }

  @ParameterizedTest
  @CsvSource({
    "RING, a-b b-c c-d d-a",
    "LINE, a-b b-c c-d",
    "STAR, a-b a-c a-d",
    "TREE, a-b a-c b-d",
    "MESH, a-b a-c a-d b-c b-d c-d",
    "HUBS, a-b a-c a-d b-c b-d",
    "HYPERCUBE, a-b a-c b-d c-d",
    "CHORD, a-b b-c c-d d-a a-c b-d"
  })
  void shapesHaveTheirLinks(Shape.Kind kind, String links) {
    assertThat(Shape.of(kind).resolve(LINE, 100)).isEqualTo(Graphs.of(links));
  }

  @Test
  void shapesTakeNaturalOrderUnlessToldOtherwise() {
    assertThat(Shape.of(Shape.Kind.LINE).resolve(Graphs.of("n1>n10 n10>n2"), 9))
        .isEqualTo(Graphs.of("n1>n2 n2>n10"));
    assertThat(
            new Shape(
                    Shape.Kind.LINE,
                    List.of("b", "d", "a", "c"),
                    List.of(),
                    null,
                    null,
                    null,
                    false,
                    null,
                    null)
                .resolve(LINE, 9))
        .isEqualTo(Graphs.of("b-d d-a a-c"));
    assertThat(
            new Shape(Shape.Kind.STAR, List.of(), List.of("c"), null, null, null, false, null, null)
                .resolve(LINE, 9))
        .isEqualTo(Graphs.of("c-a c-b c-d"));
  }

  @ParameterizedTest
  @CsvSource({
    "a>b b>c c>d d>a, a>b a>c c>d d>a",
    "a-b b-c b-d b-d, a-b a-c c-d",
    "a-b b-c a-c, a-b a-c",
    "a-b, a-b"
  })
  void drainChainsTheNeighboursAndKeepsOneLink(String before, String after) {
    assertThat(new Drain("b").resolve(Graphs.of(before), 9)).isEqualTo(Graphs.of(after));
  }

  @Test
  void changeAddsAndRemoves() {
    assertThat(
            new Target.Change(List.of(List.of("a", "c")), List.of(List.of("b", "a")))
                .resolve(LINE, 9))
        .isEqualTo(Graphs.of("a-c b-c c-d"));
  }

  @Test
  void refusalsNameTheirCause() {
    assertRefused(new Target.Whole(Graphs.of("a-b c-x")), ErrorCode.UNKNOWN_NODES, "'x'");
    assertRefused(new Target.Whole(Graphs.of("a-b b-c")), ErrorCode.MISSING_NODES, "'d'");
    assertRefused(new Target.Whole(Graphs.of("a-b c-d")), ErrorCode.DISCONNECTED, "'c', 'd'");
    assertRefused(
        new Target.Whole(Graphs.of("a>b b>c c>d")), ErrorCode.DIRECTION_MISMATCH, "directed=false");
    assertRefused(
        new Target.Change(List.of(), List.of(List.of("a", "d"))),
        ErrorCode.INVALID_REQUEST,
        "'a' to 'd'");
    assertRefused(Shape.of(Shape.Kind.MESH), ErrorCode.TOO_LARGE, "6 links");
    assertRefused(
        new Shape(
            Shape.Kind.RING,
            List.of("a", "b", "b"),
            List.of(),
            null,
            null,
            null,
            false,
            null,
            null),
        ErrorCode.INVALID_REQUEST,
        "repeats 'b'");
  }

  private static void assertRefused(Target target, ErrorCode code, String words) {
    assertThatThrownBy(() -> target.resolve(LINE, 5))
        .hasMessageContaining(words)
        .hasFieldOrPropertyWithValue("code", code);
  }
}
