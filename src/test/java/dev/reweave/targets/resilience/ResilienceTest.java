package dev.reweave.targets.resilience;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.reweave.Graphs;
import dev.reweave.Seeded;
import dev.reweave.rules.OverlayRules;
import dev.reweave.rules.Reach;
import dev.reweave.rules.Reaches;
import dev.reweave.targets.Shape;
import dev.reweave.targets.wiring.Wiring;
import dev.reweave.topology.DisjointSets;
import dev.reweave.topology.Links;
import dev.reweave.topology.Topology;
import dev.reweave.topology.walk.Distances;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.jgrapht.Graph;
import org.jgrapht.GraphMetrics;
import org.jgrapht.alg.connectivity.BiconnectivityInspector;
import org.jgrapht.graph.DefaultEdge;
import org.junit.jupiter.api.Test;

/** JGraphT and brute force are the judges. */
class ResilienceTest {
  private static Topology resilient(
      Topology present, int failures, Integer degree, OverlayRules rules) {
    return new Shape(
            Shape.Kind.RESILIENT, List.of(), List.of(), null, degree, null, false, failures, null)
        .resolve(present, Integer.MAX_VALUE, rules);
  }

  private static Graph<Integer, DefaultEdge> simple(Topology topology) {
    return Graphs.asJgrapht(topology.nodeCount(), Links.distinct(topology.undirected().links()));
  }

  /** The size of the smallest set that splits it, less one. */
  private static int failuresByBruteForce(Topology topology) {
    int size = topology.nodeCount();
    int smallest = size - 1;
    for (int dead = 0; dead < 1 << size; dead++) {
      DisjointSets parts = new DisjointSets(size);
      int count = size - Integer.bitCount(dead);
      for (long link : topology.links()) {
        boolean lives = (dead & (1 << Links.tail(link) | 1 << Links.head(link))) == 0;
        count -= lives && parts.union(Links.tail(link), Links.head(link)) ? 1 : 0;
      }
      smallest = count > 1 ? Math.min(smallest, Integer.bitCount(dead)) : smallest;
    }
    return Math.max(0, smallest - 1);
  }

  @Test
  void reportAgreesWithTheJudges() {
    Seeded.check(
        "resilience",
        1500,
        random -> {
          int size = 2 + random.nextInt(9);
          Topology topology =
              Graphs.connected(random, size, random.nextInt(size * size), random.nextBoolean());
          BiconnectivityInspector<Integer, DefaultEdge> judge =
              new BiconnectivityInspector<>(simple(topology));
          Resilience found = Resilience.of(topology, 100);
          assertThat(found.cutNodes())
              .containsExactlyInAnyOrderElementsOf(
                  judge.getCutpoints().stream().map(topology.names()::name).toList());
          assertThat(found.bridges())
              .hasSize(judge.getBridges().size())
              .hasSize(found.bridgeCount());
          assertThat(found.failuresSurvived()).isEqualTo(failuresByBruteForce(topology));
        });
  }

  @Test
  void diameterIsExactOrBounded() {
    Seeded.check(
        "diameters",
        200,
        random -> {
          Topology topology =
              Graphs.connected(random, 1 + random.nextInt(50), random.nextInt(40), false);
          int diameter = (int) GraphMetrics.getDiameter(simple(topology));
          Distances exact = Distances.exact(Wiring.graphOf(topology), topology.nodeCount());
          Distances estimate = Distances.estimate(Wiring.graphOf(topology), topology.nodeCount());
          assertThat(List.of(exact.atLeast(), exact.atMost())).containsOnly(diameter);
          assertThat(diameter).isBetween(estimate.atLeast(), estimate.atMost());
        });
  }

  @Test
  void oneFailureTakesTheFewestLinksPossible() {
    Seeded.check(
        "one failure",
        1500,
        random -> {
          Topology present = bushy(random, 3 + random.nextInt(30));
          Topology target = resilient(present, 1, null, OverlayRules.NONE);
          assertThat(new BiconnectivityInspector<>(simple(target)).isBiconnected()).isTrue();
          assertThat(present.minus(target)).isEmpty();
          assertThat(target.minus(present)).hasSize(boundOfEswaranAndTarjan(present));
          assertThat(resilient(target, 1, null, OverlayRules.NONE)).isEqualTo(target);
        });
  }

  /** Half of the time nodes favour a few hubs, which is where the bound's second term counts. */
  private static Topology bushy(Random random, int size) {
    Topology some = Graphs.connected(random, size, random.nextInt(6), random.nextBoolean());
    int hubs = 1 + random.nextInt(4);
    return random.nextBoolean()
        ? some
        : some.withLinks(
            IntStream.range(1, size)
                .mapToLong(
                    node ->
                        Links.of(
                            node,
                            random.nextInt(random.nextInt(4) == 0 ? node : Math.min(node, hubs))))
                .toArray());
  }

  private static int boundOfEswaranAndTarjan(Topology topology) {
    BiconnectivityInspector<Integer, DefaultEdge> judge =
        new BiconnectivityInspector<>(simple(topology));
    Set<Integer> cuts = judge.getCutpoints();
    long leaves =
        judge.getBlocks().stream()
            .filter(block -> block.vertexSet().stream().filter(cuts::contains).count() == 1)
            .count();
    int mostParts = cuts.stream().mapToInt(cut -> judge.getBlocks(cut).size()).max().orElse(1);
    return (int) Math.max((leaves + 1) / 2, mostParts - 1);
  }

  @Test
  void moreFailuresAreSurvivedWithinAnyDegreeThatAllowsIt() {
    Seeded.check(
        "several failures",
        1000,
        random -> {
          int size = 2 + random.nextInt(10);
          int failures = 1 + random.nextInt(4);
          Integer degree =
              random.nextBoolean()
                  ? null
                  : failures + 1 + (size * (failures + 1) % 2) + random.nextInt(2);
          Topology present =
              Graphs.connected(random, size, random.nextInt(12), random.nextBoolean());
          Topology target = resilient(present, failures, degree, OverlayRules.NONE);
          assertThat(failuresByBruteForce(target))
              .isGreaterThanOrEqualTo(Math.min(failures, size - 2));
          if (degree == null) {
            assertThat(present.minus(target)).isEmpty();
          } else {
            assertThat(target.peakDegree()).isLessThanOrEqualTo(degree);
          }
          assertThat(resilient(target, failures, degree, OverlayRules.NONE)).isEqualTo(target);
        });
  }

  @Test
  void outboundOnlyMembersNeedOnlyEnoughRelays() {
    Seeded.check(
        "resilient with relays",
        500,
        random -> {
          List<Reach> reaches = Reaches.random(random, 4 + random.nextInt(7));
          Topology present = Reaches.connected(random, reaches, false);
          int failures = 1 + random.nextInt(2);
          if (Collections.frequency(reaches, Reach.RELAY) > failures) {
            assertThat(
                    failuresByBruteForce(
                        resilient(present, failures, null, OverlayRules.of(reaches))))
                .isGreaterThanOrEqualTo(failures);
          } else {
            assertThatThrownBy(() -> resilient(present, failures, null, OverlayRules.of(reaches)))
                .hasMessageContaining("whose reach is RELAY");
          }
        });
  }

  @Test
  void fullNodeGetsNoLinkAndTheRefusalSaysWhatHelps() {
    Topology kite = Graphs.of("a-b a-c b-c c-d");
    assertThat(resilient(kite, 1, null, OverlayRules.NONE.limitedTo(1, node -> node == 0 ? 2 : 9)))
        .isEqualTo(Graphs.of("a-b a-c b-c c-d b-d"));
    assertThatThrownBy(() -> resilient(kite, 1, null, OverlayRules.NONE.withMaxDegree(2)))
        .hasMessageContaining("give a 'degree'");
    assertThatThrownBy(() -> resilient(kite, 2, 2, OverlayRules.NONE))
        .hasMessageContaining("Raise 'degree'");
  }

  @Test
  void longLineOverflowsNoStack() {
    Topology empty = Graphs.empty(200_000, false);
    Topology line =
        empty.withLinks(
            IntStream.range(1, 200_000).mapToLong(node -> Links.of(node - 1, node)).toArray());
    Resilience report = Resilience.of(line, 10);
    assertThat(report.cutNodeCount()).isEqualTo(199_998);
    assertThat(report.listsWhole()).isFalse();
    assertThat(resilient(line, 1, null, OverlayRules.NONE).minus(line))
        .containsExactly(Links.of(0, 199_999));
  }

  @Test
  void onlyWeakerTargetIsWarnedOf() {
    Resilience ring = Resilience.of(Graphs.of("a-b b-c c-d a-d"), 1);
    Resilience star = Resilience.of(Graphs.of("a-b a-c a-d"), 1);
    Resilience line = Resilience.of(Graphs.of("a-b b-c c-d"), 1);
    assertThat(star.warningAgainst(ring).orElseThrow()).contains("from 1 to 0", "'a'");
    assertThat(line.warningAgainst(star).orElseThrow()).contains("2 nodes whose death");
    assertThat(ring.warningAgainst(line)).isEmpty();
    assertThat(ring.warningAgainst(ring)).isEmpty();
  }
}
