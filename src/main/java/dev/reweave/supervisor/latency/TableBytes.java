package dev.reweave.supervisor.latency;

import dev.reweave.supervisor.store.TopologyBytes;
import dev.reweave.topology.Topology;
import dev.reweave.topology.latency.RoundTripTable;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The stored form of uploaded round trips: a mark, the names, and the rows of the lower triangle. A
 * row is its count of values, and then either a float for each column, or a column and a float for
 * each known one. Version 9 has no mark and no counts, and only whole rows.
 */
final class TableBytes {
  private static final int MARK = -10;

  private TableBytes() {}

  static byte[] encode(RoundTripTable table) {
    int size = table.names().size();
    byte[] names = TopologyBytes.encode(new Topology(table.names(), false, new long[0]));
    int[] counts =
        IntStream.range(0, size)
            .map(
                row -> {
                  int known = (int) knownIn(table, row).count();
                  return 2 * known < row ? known : row;
                })
            .toArray();
    ByteBuffer bytes =
        ByteBuffer.allocate(
            2 * Integer.BYTES
                + names.length
                + IntStream.range(0, size)
                    .map(
                        row ->
                            Character.BYTES
                                + counts[row]
                                    * (Float.BYTES + (counts[row] < row ? Character.BYTES : 0)))
                    .sum());
    bytes.putInt(MARK).putInt(names.length).put(names);
    for (int row = 0; row < size; row++) {
      bytes.putChar((char) counts[row]);
      for (int column :
          (counts[row] < row ? knownIn(table, row) : IntStream.range(0, row)).toArray()) {
        if (counts[row] < row) {
          bytes.putChar((char) column);
        }
        bytes.putFloat((float) table.between(row, column));
      }
    }
    return bytes.array();
  }

  private static IntStream knownIn(RoundTripTable table, int row) {
    return IntStream.range(0, row).filter(column -> !Double.isNaN(table.between(row, column)));
  }

  static RoundTripTable decode(byte[] stored) {
    ByteBuffer bytes = ByteBuffer.wrap(stored);
    int first = bytes.getInt();
    byte[] names = new byte[first == MARK ? bytes.getInt() : first];
    bytes.get(names);
    return RoundTripTable.ofRows(
        TopologyBytes.decode(names).names(),
        row -> {
          int count = first == MARK ? bytes.getChar() : row;
          float[] whole = new float[row];
          Arrays.fill(whole, Float.NaN);
          for (int at = 0; at < count; at++) {
            int column = count < row ? bytes.getChar() : at;
            whole[column] = bytes.getFloat();
          }
          return whole;
        });
  }
}
