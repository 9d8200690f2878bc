package dev.reweave.supervisor.plan.storage;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Links as they are stored: eight bytes each, big-endian. */
final class PackedLinks {
  private PackedLinks() {}

  static byte[] encode(long[] links) {
    ByteBuffer bytes = ByteBuffer.allocate(Long.BYTES * links.length);
    bytes.asLongBuffer().put(links);
    return bytes.array();
  }

  /** SQLite's driver may give null for an empty value. */
  static long[] decode(byte @Nullable [] encoded) {
    if (encoded == null) {
      return new long[0];
    }
    long[] links = new long[encoded.length / Long.BYTES];
    ByteBuffer.wrap(encoded).asLongBuffer().get(links);
    return links;
  }
}
