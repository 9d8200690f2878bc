package dev.reweave.topology.latency;

import dev.reweave.topology.Links;
import dev.reweave.topology.Topology;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * The round trips of a topology's fastest paths. A path takes the sum over its links, and 1 ms for
 * each node on the way. Direction is ignored.
 *
 * @param exact false if only the paths from a sample of the nodes were followed
 * @param worstPairs the slowest first
 */
public record Latency(double meanMillis, boolean exact, List<SlowPair> worstPairs) {
  /** Sources times links. That is every source for 2,200 nodes with four links each. */
  private static final long WORK = 10_000_000;

  private static final int LISTED = 10;

  /** Two nodes and the round trip of their fastest path. */
  public record SlowPair(String source, String target, double millis) {}

  /** The mean round trip before and after a change. */
  public record LatencyChange(double beforeMillis, double afterMillis) {
    /** Nothing unless both are known. */
    public static Optional<LatencyChange> of(
        Topology before, Topology after, RoundTrips known, IntPredicate forwards) {
      return Latency.of(before, known, forwards)
          .flatMap(
              first ->
                  Latency.of(after, known, forwards)
                      .map(second -> new LatencyChange(first.meanMillis, second.meanMillis)));
    }

    public String describe() {
      String number = Math.min(beforeMillis, afterMillis) < 20 ? "%.1f" : "%.0f";
      return String.format(
          Locale.ROOT,
          "mean round trip " + number + " → " + number + " ms",
          beforeMillis,
          afterMillis);
    }
  }

  /** Nothing unless links with known round trips join all nodes, and there are two or more. */
  public static Optional<Latency> of(Topology topology, RoundTrips known) {
    return of(topology, known, node -> true);
  }

  /** The same where only some nodes forward. */
  public static Optional<Latency> of(Topology topology, RoundTrips known, IntPredicate forwards) {
    int size = topology.nodeCount();
    if (size < 2 || known.equals(RoundTrips.NONE)) {
      return Optional.empty();
    }
    long[] pairs = Links.distinct(topology.undirected().links());
    FastestPaths paths = new FastestPaths(new WeightedGraph(size, pairs, known), forwards);
    int[] sources = IntArrays.shuffle(IntStream.range(0, size).toArray(), new Random(0));
    int count = (int) Math.max(1, Math.min(size, WORK / Math.max(1, pairs.length)));
    int[] weights = new int[size];
    double sum = 0;
    Set<SlowPair> slowest = new HashSet<>();
    for (int source : Arrays.copyOf(sources, count)) {
      sum += paths.from(source, weights);
      int farthest = 0;
      for (int node = 0; node < size; node++) {
        farthest = weights[node] > weights[farthest] ? node : farthest;
      }
      if (weights[farthest] == FastestPaths.UNREACHED) {
        return Optional.empty();
      }
      slowest.add(
          new SlowPair(
              topology.names().name(Math.min(source, farthest)),
              topology.names().name(Math.max(source, farthest)),
              millisOf(weights[farthest])));
    }
    return Optional.of(
        new Latency(
            millisOf(sum / count / (size - 1)),
            count == size,
            slowest.stream()
                .sorted(
                    Comparator.comparingDouble((SlowPair pair) -> -pair.millis)
                        .thenComparing(SlowPair::source)
                        .thenComparing(SlowPair::target))
                .limit(LISTED)
                .toList()));
  }

  private static double millisOf(double weight) {
    return rounded((weight - WeightedGraph.TRANSIT) / 1000);
  }

  /** To the microsecond. */
  public static double rounded(double millis) {
    return Math.round(millis * 1000) / 1000.0;
  }
}
