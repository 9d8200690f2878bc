package dev.reweave.topology.latency;

import dev.reweave.topology.NodeNames;
import java.util.List;
import java.util.stream.IntStream;

/** Round trips between named nodes, which need not be members of any overlay. */
public final class RoundTripTable {
  /** A table of so many names takes 50 MB. */
  public static final int MOST_NAMES = 5000;

  /** No network is slower, so a larger value is in another unit. */
  public static final int MOST_MILLIS = 60_000;

  public static final RoundTripTable EMPTY = of(NodeNames.of(List.of()), RoundTrips.NONE);

  private final NodeNames names;

  /** The lower triangle, row by row. */
  private final float[] millis;

  private RoundTripTable(NodeNames names, float[] millis) {
    this.names = names;
    this.millis = millis;
  }

  public static RoundTripTable of(NodeNames names, RoundTrips values) {
    float[] millis = new float[cell(names.size(), 0)];
    for (int row = 1; row < names.size(); row++) {
      for (int column = 0; column < row; column++) {
        millis[cell(row, column)] = (float) values.between(row, column);
      }
    }
    return new RoundTripTable(names, millis);
  }

  private static int cell(int row, int column) {
    return row * (row - 1) / 2 + column;
  }

  public NodeNames names() {
    return names;
  }

  /** By the ids of its own names. */
  public double between(int one, int other) {
    return one == other || one < 0 || other < 0
        ? Double.NaN
        : millis[cell(Math.max(one, other), Math.min(one, other))];
  }

  public RoundTrips on(NodeNames members) {
    if (millis.length == 0) {
      return RoundTrips.NONE;
    }
    int[] ids = members.asList().stream().mapToInt(names::id).toArray();
    return (one, other) -> between(ids[one], ids[other]);
  }

  public int pairCount() {
    return (int) IntStream.range(0, millis.length).filter(at -> !Float.isNaN(millis[at])).count();
  }
}
