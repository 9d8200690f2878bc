package dev.reweave.topology.latency;

import dev.reweave.topology.Links;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.Arrays;
import java.util.Optional;
import java.util.Random;

/**
 * Network coordinates, as in Vivaldi (Dabek and others, 2004): each node gets a point and a height,
 * so that the distance of two points and both heights add up to about the round trip.
 */
public final class Coordinates implements RoundTrips {
  private static final int ROUNDS = 40;

  /** A node with fewer samples could be in several places. */
  private static final int LEAST_SAMPLES = 8;

  private final double[][] points;
  private final double[] heights;
  private final int[] samples;

  /** Fits them to the round trips of some pairs. The same pairs give the same result. */
  public Coordinates(int size, int dimensions, long[] pairs, RoundTrips known) {
    Random random = new Random(0);
    points = new double[size][];
    Arrays.setAll(points, node -> random.doubles(dimensions).toArray());
    heights = new double[size];
    samples = Links.degrees(size, pairs);
    long[] order = LongArrays.shuffle(pairs.clone(), random);
    for (int round = 0; round < ROUNDS; round++) {
      double step = 0.4 * StrictMath.pow(0.02, (double) round / ROUNDS);
      for (long pair : order) {
        adjust(
            Links.tail(pair),
            Links.head(pair),
            known.between(Links.tail(pair), Links.head(pair)),
            step);
      }
    }
  }

  private void adjust(int one, int other, double millis, double step) {
    double distance = distance(one, other);
    double move = step * (millis - distance - heights[one] - heights[other]);
    for (int axis = 0; axis < points[one].length; axis++) {
      double along = move * (points[one][axis] - points[other][axis]) / Math.max(distance, 1e-6);
      points[one][axis] += along;
      points[other][axis] -= along;
    }
    heights[one] = Math.max(0, heights[one] + move / 4);
    heights[other] = Math.max(0, heights[other] + move / 4);
  }

  /** Without its height. Nothing if the node has too few samples. */
  public Optional<double[]> pointOf(int node) {
    return samples[node] < Math.min(LEAST_SAMPLES, points.length - 1)
        ? Optional.empty()
        : Optional.of(points[node].clone());
  }

  private double distance(int one, int other) {
    double squares = 0;
    for (int axis = 0; axis < points[one].length; axis++) {
      double apart = points[one][axis] - points[other][axis];
      squares += apart * apart;
    }
    return Math.sqrt(squares);
  }

  @Override
  public double between(int one, int other) {
    return one == other || Math.min(samples[one], samples[other]) < LEAST_SAMPLES
        ? Double.NaN
        : Math.min(
            RoundTripTable.MOST_MILLIS, distance(one, other) + heights[one] + heights[other]);
  }
}
