package dev.reweave.supervisor.latency;

import dev.reweave.supervisor.store.TopologyBytes;
import dev.reweave.topology.Topology;
import dev.reweave.topology.latency.RoundTripTable;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;

/**
 * The stored form of uploaded round trips: the names, and then a float for each pair, row by row.
 */
final class TableBytes {
  private TableBytes() {}

  static byte[] encode(RoundTripTable table) {
    int size = table.names().size();
    byte[] names = TopologyBytes.encode(new Topology(table.names(), false, new long[0]));
    ByteBuffer bytes =
        ByteBuffer.allocate(Integer.BYTES + names.length + Float.BYTES * (size * (size - 1) / 2));
    bytes.putInt(names.length).put(names);
    for (int row = 1; row < size; row++) {
      for (int column = 0; column < row; column++) {
        bytes.putFloat((float) table.between(row, column));
      }
    }
    return bytes.array();
  }

  static RoundTripTable decode(byte[] stored) {
    ByteBuffer bytes = ByteBuffer.wrap(stored);
    byte[] names = new byte[bytes.getInt()];
    FloatBuffer values = bytes.get(names).asFloatBuffer();
    return RoundTripTable.of(
        TopologyBytes.decode(names).names(),
        (row, column) -> values.get(row * (row - 1) / 2 + column));
  }
}
