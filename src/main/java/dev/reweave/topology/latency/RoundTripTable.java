package dev.reweave.topology.latency;

import dev.reweave.topology.NodeNames;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Round trips between named nodes, which need not be members of any overlay. */
public final class RoundTripTable {
  /** A full table of so many names takes 50 MB. */
  public static final int MOST_NAMES = 5000;

  /** No network is slower, so a larger value is in another unit. */
  public static final int MOST_MILLIS = 60_000;

  public static final RoundTripTable EMPTY = of(NodeNames.of(List.of()), RoundTrips.NONE);

  private final NodeNames names;

  /** The lower triangle, row by row. A row with few known values holds only those. */
  private final float[][] millis;

  /** The sorted columns of each such row. */
  private final char[][] columns;

  private final int pairCount;

  private RoundTripTable(NodeNames names, IntFunction<float[]> rows) {
    this.names = names;
    millis = new float[names.size()][];
    columns = new char[names.size()][];
    int count = 0;
    for (int row = 0; row < names.size(); row++) {
      float[] whole = rows.apply(row);
      int[] known = IntStream.range(0, row).filter(column -> !Float.isNaN(whole[column])).toArray();
      boolean sparse = 2 * known.length < row;
      millis[row] = sparse ? new float[known.length] : whole;
      columns[row] = new char[sparse ? known.length : 0];
      for (int at = 0; at < columns[row].length; at++) {
        columns[row][at] = (char) known[at];
        millis[row][at] = whole[known[at]];
      }
      count += known.length;
    }
    pairCount = count;
  }

  public static RoundTripTable of(NodeNames names, RoundTrips values) {
    return ofRows(
        names,
        row -> {
          float[] whole = new float[row];
          for (int column = 0; column < row; column++) {
            whole[column] = (float) values.between(row, column);
          }
          return whole;
        });
  }

  /** Asks in turn for each row of the lower triangle, with NaN for what is unknown. */
  public static RoundTripTable ofRows(NodeNames names, IntFunction<float[]> rows) {
    return new RoundTripTable(names, rows);
  }

  public NodeNames names() {
    return names;
  }

  /** By the ids of its own names. */
  public double between(int one, int other) {
    int row = Math.max(one, other);
    int column = Math.min(one, other);
    if (column < 0 || column == row) {
      return Double.NaN;
    }
    int at = millis[row].length == row ? column : Arrays.binarySearch(columns[row], (char) column);
    return at < 0 ? Double.NaN : millis[row][at];
  }

  public RoundTrips on(NodeNames members) {
    if (pairCount == 0) {
      return RoundTrips.NONE;
    }
    int[] ids = members.asList().stream().mapToInt(names::id).toArray();
    return (one, other) -> between(ids[one], ids[other]);
  }

  public int pairCount() {
    return pairCount;
  }
}
