package dev.reweave.host;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;

/** Decodes strictly: replacing bad bytes would let one byte grow into three, and hide the fault. */
public final class Utf8 {
  private Utf8() {}

  public static String decode(byte[] bytes) throws CharacterCodingException {
    return UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
  }
}
