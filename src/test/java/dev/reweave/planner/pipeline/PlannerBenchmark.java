package dev.reweave.planner.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reweave.Graphs;
import dev.reweave.planner.BarChart;
import dev.reweave.planner.Monitor;
import dev.reweave.planner.Strategy;
import dev.reweave.planner.constraints.Constraints;
import dev.reweave.planner.paper.SteinerForest;
import dev.reweave.targets.Shape;
import dev.reweave.topology.Links;
import dev.reweave.topology.Topology;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jgrapht.alg.steiner.KouMarkowskyBermanAlgorithm;
import org.jgrapht.generate.BarabasiAlbertGraphGenerator;
import org.jgrapht.generate.GraphGenerator;
import org.jgrapht.generate.GridGraphGenerator;
import org.jgrapht.graph.DefaultEdge;
import org.jgrapht.graph.SimpleGraph;
import org.jgrapht.util.SupplierUtil;
import org.junit.jupiter.api.Test;

/** Prints the tables of docs/benchmarks.md, and draws its chart. */
class PlannerBenchmark {
  private record Case(String name, Topology source, Topology target) {}

  @Test
  void plansBesideThePapers() throws IOException {
    Map<String, double[]> gains = new LinkedHashMap<>();
    System.out.println(
        "| Case | Lower bound | Paper | Best | Best, limited | Seconds |\n"
            + "|---|--:|--:|--:|--:|--:|");
    for (Case one : cases()) {
      Figures paper = plan(one, Strategy.PAPER, null);
      long started = System.nanoTime();
      Figures best = plan(one, Strategy.BEST, null);
      double seconds = (System.nanoTime() - started) / 1e9;
      Figures limited =
          plan(
              one,
              Strategy.BEST,
              one.source.changed(one.target.minus(one.source), new long[0]).peakDegree() + 16);
      System.out.printf(
          Locale.ROOT,
          "| %s | %,d | %s | %s | %s | %.1f |%n",
          one.name,
          best.lowerBound(),
          cell(paper),
          cell(best),
          cell(limited),
          seconds);
      gains.put(
          one.name,
          new double[] {
            (double) paper.length() / best.length(), (double) paper.length() / limited.length()
          });
      assertThat(best.length()).isLessThanOrEqualTo(paper.length());
    }
    Files.writeString(
        Path.of("target/plan-lengths.svg"),
        BarChart.draw(
            "Times shorter than the paper's plan",
            List.of("best", "best, 16 links to spare"),
            gains));
  }

  @Test
  void steinerForestBesideJgrapht() {
    System.out.println(
        "| Graph | Terminals | Reweave links | ms | JGraphT links | ms |\n"
            + "|---|--:|--:|--:|--:|--:|");
    for (Case one :
        List.of(
            new Case("Grid, 3,600", grid(), null),
            new Case("Scale-free, 10,000", scaleFree(), null))) {
      int size = one.source.nodeCount();
      int[] terminals = new Random(1).ints(0, size).distinct().limit(40).toArray();
      // JGraphT finds trees only, so the pairs here all share one node.
      long[] pairs =
          Arrays.stream(terminals)
              .skip(1)
              .mapToLong(node -> Links.of(terminals[0], node))
              .toArray();
      var kou = new KouMarkowskyBermanAlgorithm<>(Graphs.asJgrapht(size, one.source.links()));
      System.out.printf(
          "| %s | %d | %s | %s |%n",
          one.name,
          terminals.length,
          timed(
              () -> new SteinerForest(size, one.source.links(), pairs, Monitor.NONE).links.length),
          timed(
              () ->
                  kou.getSteinerTree(Arrays.stream(terminals).boxed().collect(Collectors.toSet()))
                      .getEdges()
                      .size()));
    }
  }

  private static String timed(Supplier<Integer> size) {
    double[] millis = new double[5];
    int links = 0;
    for (int run = 0; run < millis.length; run++) {
      long started = System.nanoTime();
      links = size.get();
      millis[run] = (System.nanoTime() - started) / 1e6;
    }
    Arrays.sort(millis);
    assertThat(links).isPositive();
    return String.format(Locale.ROOT, "%,d | %,.1f", links, millis[2]);
  }

  private static List<Case> cases() {
    Topology directed = Graphs.rings(10_000, 2, true, 1);
    return List.of(
        new Case(
            "Scale-free 10,000, 300 changes",
            scaleFree(),
            Graphs.churned(new Random(1), scaleFree(), 300)),
        new Case("Grid 3,600, 60 changes", grid(), Graphs.churned(new Random(1), grid(), 60)),
        new Case(
            "Directed expander 10,000, 300 changes",
            directed,
            Graphs.churned(new Random(1), directed, 300)),
        new Case("Scale-free 10,000 to expander", scaleFree(), Graphs.rings(10_000, 3, false, 1)),
        new Case(
            "Expander 10,000 reshuffled",
            Graphs.rings(10_000, 2, false, 1),
            Graphs.rings(10_000, 2, false, 2)),
        new Case(
            "Ring 1,000 reordered",
            Graphs.rings(1000, 1, false, 1),
            Graphs.rings(1000, 1, false, 2)),
        new Case(
            "Directed ring 1,000 reordered",
            Graphs.rings(1000, 1, true, 1),
            Graphs.rings(1000, 1, true, 2)),
        new Case("Ring 1,000 to Chord", shape(Shape.Kind.RING), shape(Shape.Kind.CHORD)));
  }

  private static Topology shape(Shape.Kind kind) {
    return Shape.of(kind).resolve(Graphs.empty(1000, false), 100_000);
  }

  private static Topology grid() {
    return generated(new GridGraphGenerator<>(60, 60));
  }

  private static Topology scaleFree() {
    return generated(new BarabasiAlbertGraphGenerator<>(3, 2, 10_000, 1));
  }

  private static Topology generated(GraphGenerator<Integer, DefaultEdge, Integer> generator) {
    SimpleGraph<Integer, DefaultEdge> graph =
        new SimpleGraph<>(SupplierUtil.createIntegerSupplier(), DefaultEdge::new, false);
    generator.generateGraph(graph);
    return Graphs.empty(graph.vertexSet().size(), false)
        .withLinks(
            graph.edgeSet().stream()
                .mapToLong(edge -> Links.of(graph.getEdgeSource(edge), graph.getEdgeTarget(edge)))
                .toArray());
  }

  private static Figures plan(Case one, Strategy strategy, Integer maxDegree) {
    return Planner.plan(
            one.source, one.target, strategy, Constraints.withMaxDegree(maxDegree), Monitor.NONE)
        .figures();
  }

  private static String cell(Figures figures) {
    return String.format(
        Locale.ROOT, "%,d (%,d; %,d)", figures.length(), figures.peakDegree(), figures.rounds());
  }
}
