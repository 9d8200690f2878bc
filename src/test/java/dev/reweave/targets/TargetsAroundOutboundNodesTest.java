package dev.reweave.targets;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.reweave.Graphs;
import dev.reweave.Seeded;
import dev.reweave.refusal.ErrorCode;
import dev.reweave.refusal.Refusal;
import dev.reweave.rules.OverlayRules;
import dev.reweave.rules.Reach;
import dev.reweave.rules.Reaches;
import dev.reweave.topology.NodeNames;
import dev.reweave.topology.Topology;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TargetsAroundOutboundNodesTest {
  private static final int LINKS = 100_000;

  @ParameterizedTest
  @CsvSource({
    "RING, 20, 10",
    "RING, 21, 10",
    "LINE, 21, 11",
    "STAR, 20, 19",
    "TREE, 15, 10",
    "MESH, 6, 1",
    "HUBS, 20, 18",
    "HYPERCUBE, 16, 8",
    "HYPERCUBE, 64, 32",
    "CHORD, 9, 3",
    "EXPANDER, 40, 20"
  })
  void shapeTakesAsManyAsItHasRoomForAndThenSaysSo(Shape.Kind kind, int size, int room) {
    Seeded.check(
        "seating a " + kind,
        20,
        random -> {
          Topology nodes = Graphs.empty(size, random.nextBoolean());
          OverlayRules fitting = withOutbound(random, size, room);
          Topology seated = Shape.of(kind).resolve(nodes, LINKS, fitting);
          assertThat(Arrays.stream(seated.links())).allMatch(fitting::allows);
          if (kind != Shape.Kind.EXPANDER) {
            assertThat(seated.degrees())
                .containsExactlyInAnyOrder(Shape.of(kind).resolve(nodes, LINKS).degrees());
          }
          assertThatThrownBy(
                  () -> Shape.of(kind).resolve(nodes, LINKS, withOutbound(random, size, room + 1)))
              .hasFieldOrPropertyWithValue("code", ErrorCode.UNLINKABLE)
              .hasMessageContaining("room for " + room + " of them, and " + (room + 1));
        });
  }

  @Test
  void shapeThatFitsAsDrawnIsNotRenumbered() {
    assertThat(resolve(Shape.of(Shape.Kind.STAR), "p-q q-x q-y"))
        .isEqualTo(Graphs.of("p-q p-x p-y"));
  }

  @Test
  void nodesThatTheUserHasPlacedStayWhereTheyAre() {
    Shape ordered =
        new Shape(
            Shape.Kind.LINE,
            List.of("p", "x", "y"),
            List.of(),
            null,
            null,
            null,
            false,
            null,
            null);
    assertThatThrownBy(() -> resolve(ordered, "x-p p-y"))
        .hasFieldOrPropertyWithValue("facts", Map.of("nodes", List.of("x", "y")));
    Shape star =
        new Shape(Shape.Kind.STAR, List.of(), List.of("x"), null, null, null, false, null, null);
    assertThat(resolve(star, "x-p p-q")).isEqualTo(Graphs.of("x-p x-q"));
    assertThatThrownBy(() -> resolve(star, "x-p p-y"))
        .hasFieldOrPropertyWithValue("code", ErrorCode.UNLINKABLE);
  }

  @Test
  void drainedNodeIsNotNeededUnlessItIsTheOnlyRelay() {
    Seeded.check(
        "drains",
        500,
        random -> {
          List<Reach> reaches = Reaches.random(random, 3 + random.nextInt(10));
          Topology source = Reaches.connected(random, reaches, random.nextBoolean());
          int node = random.nextInt(reaches.size());
          String name = source.names().name(node);
          Topology drained;
          try {
            drained = new Drain(name).resolve(source, LINKS, OverlayRules.of(reaches));
          } catch (Refusal refusal) {
            assertThat(refusal).hasMessageStartingWith("Only '" + name + "'");
            assertThat(List.of(reaches.indexOf(Reach.RELAY), reaches.lastIndexOf(Reach.RELAY)))
                .containsOnly(node);
            return;
          }
          assertThat(drained.degrees()[node]).isOne();
          NodeNames rest = NodeNames.of(source.names().notIn(NodeNames.of(List.of(name))));
          assertThat(Graphs.isConnected(drained.on(rest))).isTrue();
        });
  }

  private static Topology resolve(Target target, String links) {
    return target.resolve(Graphs.of(links), LINKS, Reaches.byName(Graphs.of(links)));
  }

  private static OverlayRules withOutbound(Random random, int size, int count) {
    List<Reach> reaches = new ArrayList<>(Collections.nCopies(count, Reach.OUTBOUND_ONLY));
    reaches.addAll(Collections.nCopies(size - count, Reach.RELAY));
    Collections.shuffle(reaches, random);
    return OverlayRules.of(reaches);
  }
}
