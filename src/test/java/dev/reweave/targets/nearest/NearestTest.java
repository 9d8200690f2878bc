package dev.reweave.targets.nearest;

import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;

import dev.reweave.Graphs;
import dev.reweave.Seeded;
import dev.reweave.rules.OverlayRules;
import dev.reweave.rules.Reach;
import dev.reweave.rules.Reaches;
import dev.reweave.targets.Shape;
import dev.reweave.targets.resilience.Resilience;
import dev.reweave.targets.wiring.Wiring;
import dev.reweave.topology.Links;
import dev.reweave.topology.NodeNames;
import dev.reweave.topology.Topology;
import dev.reweave.topology.walk.Distances;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class NearestTest {
  private static final int ANY = Integer.MAX_VALUE;

  static Stream<Shape> shapes() {
    return Stream.of(
        shape(Shape.Kind.RING, null, null),
        shape(Shape.Kind.LINE, null, null),
        shape(Shape.Kind.STAR, null, null),
        shape(Shape.Kind.TREE, null, null),
        shape(Shape.Kind.TREE, null, 4),
        shape(Shape.Kind.HUBS, null, null),
        shape(Shape.Kind.HUBS, 3, 1),
        shape(Shape.Kind.HUBS, 5, 2),
        shape(Shape.Kind.HUBS, 5, 3),
        shape(Shape.Kind.EXPANDER, null, null),
        shape(Shape.Kind.EXPANDER, null, 6));
  }

  private static Shape shape(Shape.Kind kind, Integer hubs, Integer degree) {
    return new Shape(kind, List.of(), List.of(), hubs, degree, null, true, null, null);
  }

  private static Topology plain(Shape shape, Topology nodes, long seed) {
    return new Shape(
            shape.kind(),
            List.of(),
            List.of(),
            shape.hubCount(),
            shape.degree(),
            seed,
            false,
            null,
            null)
        .over(nodes, ANY);
  }

  private static int changes(Topology one, Topology other) {
    return one.minus(other).length + other.minus(one).length;
  }

  private static void assertIs(Shape shape, Topology found) {
    Topology fresh = plain(shape, found, 0);
    if (shape.kind() != Shape.Kind.EXPANDER) {
      assertThat(Arrays.stream(found.degrees()).sorted().toArray())
          .isEqualTo(Arrays.stream(fresh.degrees()).sorted().toArray());
      assertThat(diameter(found)).isEqualTo(diameter(fresh));
      return;
    }
    assertThat(found.peakDegree()).isLessThanOrEqualTo(requireNonNullElse(shape.degree(), 4));
    assertThat(found.linkCount())
        .isGreaterThanOrEqualTo(fresh.undirected().linkCount() - 2 - (found.directed() ? 6 : 0));
    assertThat(Resilience.of(found, 1).cutNodes()).isEmpty();
    assertThat(diameter(found)).isLessThanOrEqualTo(diameter(fresh) + 3);
  }

  private static int diameter(Topology topology) {
    return Distances.exact(Wiring.graphOf(topology), topology.nodeCount()).atLeast();
  }

  @ParameterizedTest
  @MethodSource("shapes")
  void anyTopologyBecomesTheShapeAndIsThenLeftAlone(Shape shape) {
    Seeded.check(
        "nearest " + shape.kind(),
        150,
        random -> {
          int size =
              (shape.hubCount() == null ? 1 : shape.hubCount())
                  + random.nextInt(random.nextBoolean() ? 12 : 90);
          Topology present =
              Graphs.connected(random, size, random.nextInt(2 * size), random.nextBoolean());
          Topology found = shape.resolve(present, ANY);
          assertIs(shape, found);
          assertThat(shape.resolve(present, ANY)).isEqualTo(found);
          assertThat(shape.resolve(found, ANY)).isEqualTo(found);
        });
  }

  @ParameterizedTest
  @MethodSource("shapes")
  void joinOrDeathChangesFewLinks(Shape shape) {
    IntSummaryStatistics afterDeaths = new IntSummaryStatistics();
    Seeded.check(
        "joins and deaths in " + shape.kind(),
        60,
        random -> {
          Topology whole =
              shape.resolve(
                  plain(
                      shape,
                      Graphs.empty(30 + random.nextInt(200), random.nextBoolean()),
                      random.nextLong()),
                  ANY);
          List<String> names = new ArrayList<>(whole.names().asList());
          names.add("zz");
          Topology joined =
              whole
                  .on(NodeNames.of(names))
                  .changed(
                      new long[] {Links.of(whole.nodeCount(), random.nextInt(whole.nodeCount()))},
                      new long[0]);
          assertThat(changes(joined, shape.resolve(joined, ANY)))
              .as("a join")
              .isLessThanOrEqualTo(10);
          int dead = random.nextInt(whole.nodeCount());
          names.removeAll(List.of("zz", whole.names().name(dead)));
          Topology left = whole.on(NodeNames.of(names));
          afterDeaths.accept(changes(left, shape.resolve(left, ANY)) - whole.degrees()[dead]);
        });
    assertThat(afterDeaths.getAverage()).as("besides the dead node's own links").isLessThan(6);
  }

  @Test
  void gridHoldsItsRingAlready() {
    for (int side : new int[] {6, 20}) {
      Topology grid =
          Graphs.empty(side * side, false)
              .withLinks(
                  IntStream.range(0, side * side)
                      .boxed()
                      .flatMapToLong(
                          node ->
                              LongStream.of(
                                  node % side > 0 ? Links.of(node - 1, node) : -1,
                                  node >= side ? Links.of(node - side, node) : -1))
                      .filter(link -> link >= 0)
                      .toArray());
      assertThat(shape(Shape.Kind.RING, null, null).resolve(grid, ANY).minus(grid)).isEmpty();
    }
  }

  @ParameterizedTest
  @MethodSource("shapes")
  void outboundOnlyMembersSitBetweenRelays(Shape shape) {
    Seeded.check(
        "nearest with relays",
        40,
        random -> {
          List<Reach> reaches = new ArrayList<>(Collections.nCopies(24, Reach.RELAY));
          reaches.addAll(Collections.nCopies(8, Reach.OUTBOUND_ONLY));
          Collections.shuffle(reaches, random);
          OverlayRules rules = OverlayRules.of(reaches);
          Topology found = shape.resolve(Reaches.connected(random, reaches, false), ANY, rules);
          assertThat(Arrays.stream(found.links()).allMatch(rules::allows)).isTrue();
          assertThat(shape.resolve(found, ANY, rules)).isEqualTo(found);
        });
  }

  @Test
  void nodeWithLittleRoomIsNoHubAndNoParent() {
    Topology star = Graphs.of("a-b a-c a-d a-e a-f a-g");
    OverlayRules smallA = OverlayRules.NONE.limitedTo(1, node -> node == 0 ? 1 : 9);
    assertThat(shape(Shape.Kind.STAR, null, null).resolve(star, ANY, smallA).degrees()[0]).isOne();
    assertThat(shape(Shape.Kind.TREE, null, null).resolve(star, ANY, smallA).degrees()[0]).isOne();
  }
}
