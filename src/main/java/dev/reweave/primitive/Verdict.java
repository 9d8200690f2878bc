package dev.reweave.primitive;

import org.jspecify.annotations.Nullable;

/** One node's answer to a step. */
public record Verdict(boolean accepted, @Nullable Reason reason, String detail) {
  public static final Verdict ACCEPTED =
      new Verdict(true, null, "The node's own links allow this step.");

  public static Verdict rejected(Reason reason, String detail) {
    return new Verdict(false, reason, detail);
  }
}
