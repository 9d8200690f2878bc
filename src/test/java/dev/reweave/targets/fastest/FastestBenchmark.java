package dev.reweave.targets.fastest;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reweave.Graphs;
import dev.reweave.Seeded;
import dev.reweave.format.latency.RoundTripReader;
import dev.reweave.format.text.Limits;
import dev.reweave.planner.LineChart;
import dev.reweave.targets.Shape;
import dev.reweave.topology.Links;
import dev.reweave.topology.NodeNames;
import dev.reweave.topology.Topology;
import dev.reweave.topology.latency.Coordinates;
import dev.reweave.topology.latency.RoundTripTable;
import dev.reweave.topology.latency.RoundTrips;
import java.io.ByteArrayInputStream;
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
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The figures of the fastest shape, for docs/benchmarks.md. */
class FastestBenchmark {
  private static Topology expander(int size, int degree) {
    return new Shape(Shape.Kind.EXPANDER, List.of(), List.of(), null, degree, 1L, false, null, null)
        .resolve(Graphs.empty(size, false), Integer.MAX_VALUE);
  }

  private static double fullMesh(int size, RoundTrips known) {
    return IntStream.range(0, size)
        .boxed()
        .flatMapToDouble(
            one -> IntStream.range(0, one).mapToDouble(other -> known.between(one, other)))
        .average()
        .orElseThrow();
  }

  private static Topology timed(String what, RoundTrips known, Supplier<Topology> search) {
    long start = System.nanoTime();
    Topology found = search.get();
    double seconds = (System.nanoTime() - start) / 1e9;
    int size = found.nodeCount();
    System.out.printf(
        Locale.ROOT,
        "| %s | %.1f s | %.0f | %.0f | %.0f |%n",
        what,
        seconds,
        Sites.mean(found, known),
        fullMesh(size, known),
        Sites.mean(expander(size, 4), known));
    assertThat(found.peakDegree()).isEqualTo(4);
    return found;
  }

  @ParameterizedTest
  @ValueSource(ints = {70, 500, 5000})
  void searchesAndThenTakesOneMoreNode(int size) {
    RoundTrips known = Sites.generate(size, Seeded.randomOf(1));
    NodeNames all = Graphs.empty(size, false).names();
    Topology others =
        new Topology(NodeNames.of(all.asList().subList(0, size - 1)), false, new long[0]);
    Topology joined =
        timed(size - 1 + " nodes", known, () -> Sites.fastest(others, 4, false, known))
            .on(all)
            .changed(new long[] {Links.of(0, size - 1)}, new long[0]);
    Topology after = timed("One joins", known, () -> Sites.fastest(joined, 4, true, known));
    System.out.println(
        "links changed: " + (after.minus(joined).length + joined.minus(after).length));
  }

  @Test
  void drawsTheChart() throws IOException {
    RoundTrips known = Sites.generate(70, Seeded.randomOf(1));
    int[] degrees = {4, 6, 8, 12, 16};
    Map<String, int[]> lines = new LinkedHashMap<>();
    lines.put(
        "expander",
        IntStream.of(degrees)
            .map(degree -> (int) Math.round(Sites.mean(expander(70, degree), known)))
            .toArray());
    lines.put(
        "fastest",
        IntStream.of(degrees)
            .map(
                degree ->
                    (int)
                        Math.round(
                            Sites.mean(
                                Sites.fastest(expander(70, 4), degree, false, known), known)))
            .toArray());
    lines.put(
        "full mesh",
        IntStream.of(degrees).map(degree -> (int) Math.round(fullMesh(70, known))).toArray());
    lines.forEach((name, means) -> System.out.println(name + " " + Arrays.toString(means)));
    assertThat(lines.get("fastest")[0]).isLessThan(lines.get("expander")[0]);
    Files.writeString(
        Path.of("target/latency.svg"),
        LineChart.drawLinear(
            "Mean round trip in ms, on 70 generated sites", degrees, "links", lines));
  }

  /** On generated sites, or with -Dmatrix=FILE on measured ones. */
  @Test
  void estimatesFromSamples() throws IOException {
    String file = System.getProperty("matrix");
    RoundTripTable table =
        file == null
            ? RoundTripTable.of(
                Graphs.empty(1000, false).names(), Sites.generate(1000, Seeded.randomOf(1)))
            : RoundTripReader.read(
                    new ByteArrayInputStream(Files.readAllBytes(Path.of(file))),
                    null,
                    Limits.DEFAULT,
                    bytes -> {})
                .table();
    int size = table.names().size();
    RoundTrips truth = table.on(table.names());
    Random random = Seeded.randomOf(1);
    long[] sample =
        IntStream.range(0, size)
            .boxed()
            .flatMapToLong(
                node ->
                    random
                        .ints(0, size)
                        .distinct()
                        .limit(128)
                        .filter(other -> truth.knows(node, other))
                        .mapToLong(other -> Links.pair(node, other)))
            .sorted()
            .distinct()
            .toArray();
    RoundTrips estimates = new Coordinates(size, 5, sample, truth);
    double[] errors =
        IntStream.range(0, size * size)
            .filter(
                cell ->
                    cell / size < cell % size
                        && truth.knows(cell / size, cell % size)
                        && Arrays.binarySearch(sample, Links.of(cell / size, cell % size)) < 0)
            .mapToDouble(
                cell ->
                    100
                        * Math.abs(
                            estimates.between(cell / size, cell % size)
                                    / truth.between(cell / size, cell % size)
                                - 1))
            .sorted()
            .toArray();
    assertThat(errors).isNotEmpty();
    System.out.printf(
        Locale.ROOT,
        "%d nodes: median error %.1f%%, 90th percentile %.1f%%%n",
        size,
        errors[errors.length / 2],
        errors[errors.length * 9 / 10]);
  }
}
