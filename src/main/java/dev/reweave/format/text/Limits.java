package dev.reweave.format.text;

/** The most that one file may hold. Bytes count after decompression. */
public record Limits(long bytes, int nodes, int links, int nameLength, int depth) {
  public static final Limits DEFAULT = new Limits(256L << 20, 2_000_000, 8_000_000, 256, 64);
}
