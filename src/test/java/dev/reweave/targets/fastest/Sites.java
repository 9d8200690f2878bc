package dev.reweave.targets.fastest;

import dev.reweave.Graphs;
import dev.reweave.rules.OverlayRules;
import dev.reweave.targets.Shape;
import dev.reweave.topology.NodeNames;
import dev.reweave.topology.Topology;
import dev.reweave.topology.latency.Latency;
import dev.reweave.topology.latency.RoundTripTable;
import dev.reweave.topology.latency.RoundTrips;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/** Generated round trips: clusters of sites on a plane, with detours and access delays. */
final class Sites {
  private Sites() {}

  static RoundTrips generate(int size, Random random) {
    double[][] clusters = new double[3 + (int) Math.sqrt(size) / 2][];
    Arrays.setAll(
        clusters, at -> new double[] {250 * random.nextDouble(), 120 * random.nextDouble()});
    double[][] sites = new double[size][];
    for (int site = 0; site < size; site++) {
      double[] centre = clusters[random.nextInt(clusters.length)];
      sites[site] =
          new double[] {
            centre[0] + 8 * random.nextGaussian(),
            centre[1] + 8 * random.nextGaussian(),
            4 * random.nextDouble()
          };
    }
    NodeNames names = Graphs.empty(size, false).names();
    return RoundTripTable.of(
            names,
            (one, other) ->
                Math.hypot(sites[one][0] - sites[other][0], sites[one][1] - sites[other][1])
                        * (1 + 0.3 * random.nextDouble())
                    + sites[one][2]
                    + sites[other][2])
        .on(names);
  }

  static Shape fastest(int degree, int failures, boolean nearest) {
    return new Shape(
        Shape.Kind.FASTEST, List.of(), List.of(), null, degree, null, nearest, failures, null);
  }

  static Topology fastest(Topology present, int degree, boolean nearest, RoundTrips known) {
    return fastest(degree, 1, nearest)
        .resolve(present, Integer.MAX_VALUE, OverlayRules.NONE.with(known, ""));
  }

  static double mean(Topology topology, RoundTrips known) {
    return Latency.of(topology, known).orElseThrow().meanMillis();
  }
}
