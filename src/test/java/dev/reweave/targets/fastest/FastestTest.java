package dev.reweave.targets.fastest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.reweave.Graphs;
import dev.reweave.Seeded;
import dev.reweave.rules.Demands;
import dev.reweave.rules.Obstacle;
import dev.reweave.rules.OverlayRules;
import dev.reweave.rules.Reach;
import dev.reweave.targets.Shape;
import dev.reweave.targets.resilience.Resilience;
import dev.reweave.topology.Links;
import dev.reweave.topology.NodeNames;
import dev.reweave.topology.Topology;
import dev.reweave.topology.latency.FastestPaths;
import dev.reweave.topology.latency.Latency;
import dev.reweave.topology.latency.LinkMove;
import dev.reweave.topology.latency.RoundTrips;
import dev.reweave.topology.latency.WeightedGraph;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jgrapht.alg.shortestpath.FloydWarshallShortestPaths;
import org.jgrapht.graph.DefaultWeightedEdge;
import org.jgrapht.graph.SimpleWeightedGraph;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FastestTest {
  @Test
  void latencyIsThatOfJGraphTsShortestPaths() {
    Seeded.check(
        "latency",
        30,
        random -> {
          int size = 3 + random.nextInt(30);
          RoundTrips known = Sites.generate(size, random);
          Topology topology = Graphs.rings(size, 2, false, random.nextInt());
          SimpleWeightedGraph<Integer, DefaultWeightedEdge> twin =
              new SimpleWeightedGraph<>(DefaultWeightedEdge.class);
          IntStream.range(0, size).forEach(twin::addVertex);
          for (long link : Links.distinct(topology.links())) {
            twin.setEdgeWeight(
                twin.addEdge(Links.tail(link), Links.head(link)),
                1 + known.between(Links.tail(link), Links.head(link)));
          }
          FloydWarshallShortestPaths<Integer, DefaultWeightedEdge> paths =
              new FloydWarshallShortestPaths<>(twin);
          DoubleSummaryStatistics expected =
              IntStream.range(0, size * size)
                  .filter(cell -> cell / size < cell % size)
                  .mapToDouble(cell -> paths.getPathWeight(cell / size, cell % size) - 1)
                  .summaryStatistics();

          Latency latency = Latency.of(topology, known).orElseThrow();
          assertThat(latency.meanMillis()).isCloseTo(expected.getAverage(), within(0.01));
          assertThat(latency.worstPairs().get(0).millis())
              .isCloseTo(expected.getMax(), within(0.01));
        });
  }

  @Test
  void repairedPathsEqualFreshOnesAndCanBeUndone() {
    Seeded.check(
        "repair",
        2000,
        random -> {
          int size = 4 + random.nextInt(20);
          long[] pairs =
              Links.distinct(
                  Graphs.rings(size, 1 + random.nextInt(2), false, random.nextInt()).links());
          // Few different weights make many ties.
          WeightedGraph graph = new WeightedGraph(size, pairs, (one, other) -> (one + other) % 3);
          FastestPaths paths = new FastestPaths(graph);
          int[] weights = new int[size];
          long sum = paths.from(0, weights);
          int[] before = weights.clone();
          LinkMove move = new LinkMove(graph);
          random
              .ints(2, 0, pairs.length)
              .distinct()
              .forEach(at -> move.remove(Links.tail(pairs[at]), Links.head(pairs[at])));
          int node = random.nextInt(size - 1);
          move.add(node, node + 1 + random.nextInt(size - 1 - node));
          move.forEach(graph::unlink, graph::link);

          long change = paths.repair(weights, move);

          int[] fresh = new int[size];
          assertThat(sum + change).isEqualTo(new FastestPaths(graph).from(0, fresh));
          assertThat(weights).isEqualTo(fresh);
          paths.undo(weights, 0);
          assertThat(weights).isEqualTo(before);
        });
  }

  @Test
  void keepsToEveryRuleAndThenLeavesItsResultAlone() {
    Seeded.check(
        "rules",
        8,
        random -> {
          int size = 12 + random.nextInt(8);
          int failures = 1 + random.nextInt(2);
          Topology present = Graphs.rings(size, 1 + random.nextInt(3), false, random.nextInt());
          RoundTrips all = Sites.generate(size, random);
          long kept = present.links()[present.linkCount() - 1];
          RoundTrips known =
              (one, other) ->
                  (one * other) % 7 == 1 && Links.pair(one, other) != kept
                      ? Double.NaN
                      : all.between(one, other);
          OverlayRules rules =
              OverlayRules.of(
                      IntStream.range(0, size)
                          .mapToObj(node -> node < 3 ? Reach.OUTBOUND_ONLY : Reach.RELAY)
                          .toList())
                  .barring(Obstacle.FORBIDDEN, LongStream.of(Links.of(0, 5), Links.of(4, 6)))
                  .limitedTo(8, node -> node == 7 ? 3 : 100)
                  .with(Demands.of(new int[size], LongStream.of(kept), List.of()))
                  .with(known, "");

          Topology found =
              Sites.fastest(4, failures, random.nextBoolean()).resolve(present, 1000, rules);

          assertThat(found.peakDegree()).isLessThanOrEqualTo(4);
          assertThat(found.degrees()[7]).isLessThanOrEqualTo(3);
          assertThat(found.links()).contains(kept).doesNotHaveDuplicates();
          assertThat(LongStream.of(found.links()))
              .allMatch(rules.withKnownRoundTripsOnly()::allows);
          assertThat(Resilience.of(found, 0).failuresSurvived()).isGreaterThanOrEqualTo(failures);
          Topology settled = Sites.fastest(4, failures, true).resolve(found, 1000, rules);
          assertThat(Sites.fastest(4, failures, true).resolve(settled, 1000, rules))
              .isEqualTo(settled);
        });
  }

  @Test
  void findsTheOptimumOfSixNodes() {
    Seeded.check(
        "optimum",
        5,
        random -> {
          RoundTrips known = Sites.generate(6, random);
          Topology empty = Graphs.empty(6, false);
          long[] all = Shape.of(Shape.Kind.MESH).resolve(empty, 100).links();
          double best =
              IntStream.range(0, 1 << all.length)
                  .mapToObj(
                      chosen ->
                          empty.withLinks(
                              IntStream.range(0, all.length)
                                  .filter(at -> (chosen >> at & 1) == 1)
                                  .mapToLong(at -> all[at])
                                  .toArray()))
                  .filter(
                      some ->
                          some.linkCount() >= 8
                              && some.peakDegree() <= 3
                              && Resilience.of(some, 0).failuresSurvived() > 0)
                  .mapToDouble(some -> Sites.mean(some, known))
                  .min()
                  .orElseThrow();
          assertThat(Sites.mean(Sites.fastest(empty, 3, false, known), known))
              .isCloseTo(best, within(0.01));
        });
  }

  @Test
  void joinChangesFewLinksAndResultsRepeat() {
    RoundTrips known = Sites.generate(31, Seeded.randomOf(1));
    Topology empty = Graphs.empty(31, false);
    Topology others =
        new Topology(NodeNames.of(empty.names().asList().subList(0, 30)), false, new long[0]);
    Topology before = Sites.fastest(others, 4, false, known);
    Topology joined = before.on(empty.names()).changed(new long[] {Links.of(0, 30)}, new long[0]);

    Topology after = Sites.fastest(joined, 4, true, known);

    assertThat(after.minus(joined).length + joined.minus(after).length).isBetween(1, 12);
    assertThat(after.peakDegree()).isEqualTo(4);
    assertThat(Sites.fastest(others, 4, false, known)).isEqualTo(before);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5})
  void fewNodesGetEveryLink(int size) {
    assertThat(Sites.fastest(Graphs.empty(size, false), 4, false, (one, other) -> 10).linkCount())
        .isEqualTo(size * (size - 1) / 2);
  }

  @Test
  void refusalsNameTheirCause() {
    Topology ring = Graphs.of("a-b b-c c-d a-d");
    assertThatThrownBy(
            () ->
                Sites.fastest(
                    ring, 3, false, (one, other) -> one == 3 || other == 3 ? Double.NaN : 5))
        .hasMessageContaining("Too few round trips are known for 'd'");
    assertThatThrownBy(() -> Sites.fastest(Graphs.of("a>b b>c"), 3, false, (one, other) -> 5))
        .hasMessageContaining("undirected");
    assertThatThrownBy(() -> Sites.fastest(3, 3, false)).hasMessageContaining("above 'failures'");
  }
}
