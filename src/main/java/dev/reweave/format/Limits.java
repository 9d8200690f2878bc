package dev.reweave.format;

import dev.reweave.topology.ErrorCode;
import dev.reweave.topology.Refusal;

/** The most that one file may hold. Bytes count after decompression. */
public record Limits(long bytes, int nodes, int links, int nameLength, int depth) {
  public static final Limits DEFAULT = new Limits(256L << 20, 2_000_000, 8_000_000, 256, 64);

  Refusal tooDeep() {
    return exceeded("levels of nesting", depth, "depth");
  }

  static Refusal exceeded(String what, long limit, String setting) {
    return new Refusal(
        ErrorCode.TOO_LARGE,
        "The input exceeds the limit of "
            + limit
            + " "
            + what
            + ". Send less, or raise reweave.limits."
            + setting
            + ".");
  }
}
