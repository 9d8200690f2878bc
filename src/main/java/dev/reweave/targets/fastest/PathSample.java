package dev.reweave.targets.fastest;

import dev.reweave.topology.latency.FastestPaths;
import dev.reweave.topology.latency.LinkMove;
import dev.reweave.topology.latency.WeightedGraph;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;

/**
 * The fastest paths from all nodes, or on a large overlay from a sample, kept up as links change.
 */
final class PathSample {
  static final int MOST_SOURCES = 512;

  /** A trial looks at its sum each time that it has repaired so many sources. */
  private static final int SOURCES_FOR_LOOK = 8;

  /** It goes on while the sum is within so many standard deviations of what is allowed. */
  private static final double DOUBT = 0.7;

  private final WeightedGraph graph;
  private final FastestPaths paths;
  private final SplittableRandom random;
  private final int[][] weights;
  private final int[] marks;

  /** The sources that the last trial has repaired, of which the first is drawn at random. */
  private int first;

  private int repaired;

  /** The mean weight of a path, times the number of ordered pairs. */
  private double total;

  PathSample(WeightedGraph graph, SplittableRandom random) {
    this.graph = graph;
    this.random = random;
    paths = new FastestPaths(graph);
    weights = new int[Math.min(MOST_SOURCES, graph.size())][graph.size()];
    marks = new int[weights.length];
    resample();
  }

  boolean isWhole() {
    return weights.length == graph.size();
  }

  /** A search that kept one sample would serve those sources at the cost of all others. */
  void resample() {
    int[] sources =
        IntArrays.shuffle(
            IntStream.range(0, graph.size()).toArray(), new Random(random.nextLong()));
    total = 0;
    for (int at = 0; at < weights.length; at++) {
      total += paths.from(sources[at], weights[at]) * scale();
    }
  }

  private double scale() {
    return (double) graph.size() / weights.length;
  }

  double total() {
    return total;
  }

  long work() {
    return paths.work();
  }

  /** By how much a new link would shorten the paths to its own two ends. */
  long gainOf(int one, int other) {
    int weight = graph.weightOf(one, other);
    long gain = 0;
    for (int at = 0; at < Math.min(64, weights.length); at++) {
      gain += Math.max(0, Math.abs(weights[at][one] - weights[at][other]) - weight);
    }
    return gain;
  }

  /**
   * Makes a move if it raises the total by no more than is allowed, and a last test agrees. Most
   * moves are bad, so it gives up as soon as the sources seen so far make that likely.
   */
  boolean attempt(LinkMove move, double allowed, BooleanSupplier lastTest) {
    move.forEach(graph::unlink, graph::link);
    first = random.nextInt(weights.length);
    int count = weights.length;
    double allowedForEach = allowed / graph.size();
    double sum = 0;
    double squares = 0;
    boolean promising = true;
    for (repaired = 0; repaired < count && promising; ) {
      marks[repaired] = paths.mark();
      double change = paths.repair(weightsOf(repaired++), move);
      sum += change;
      squares += change * change;
      if (repaired % SOURCES_FOR_LOOK == 0 || repaired == count) {
        double doubt = DOUBT * Math.sqrt(squares * (count - repaired) / count);
        promising = sum - doubt <= allowedForEach * repaired;
      }
    }
    if (promising && lastTest.getAsBoolean()) {
      paths.forget();
      total += sum * scale();
      return true;
    }
    while (repaired-- > 0) {
      paths.undo(weightsOf(repaired), marks[repaired]);
    }
    move.forEachInReverse(graph::unlink, graph::link);
    return false;
  }

  private int[] weightsOf(int position) {
    int at = first + position;
    return weights[at < weights.length ? at : at - weights.length];
  }
}
