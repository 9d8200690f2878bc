package dev.reweave.rules;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.stream.LongStream;

/** The SHA-256 of a sequence of lists of numbers. */
final class RulesDigest {
  private final MessageDigest sha256;

  RulesDigest() {
    try {
      sha256 = MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException impossible) {
      throw new IllegalStateException(impossible);
    }
  }

  /** Each list starts with its length, so that no two sequences give the same bytes. */
  RulesDigest add(LongStream numbers) {
    long[] list = numbers.toArray();
    ByteBuffer bytes = ByteBuffer.allocate(Long.BYTES * (1 + list.length));
    bytes.asLongBuffer().put(list.length).put(list);
    sha256.update(bytes);
    return this;
  }

  String toHex() {
    return HexFormat.of().formatHex(sha256.digest());
  }
}
