package dev.reweave.format.text;

import dev.reweave.refusal.ErrorCode;
import dev.reweave.refusal.Refusal;
import java.io.EOFException;
import java.io.IOException;
import java.util.Map;

/** Refusals of a file that cannot be read. */
public final class Malformed {
  private Malformed() {}

  public static Refusal at(int line, String cause) {
    return new Refusal(
        ErrorCode.MALFORMED_TOPOLOGY, "Line " + line + ": " + cause, Map.of("line", line));
  }

  /** For compressed data that cannot be read to its end. */
  public static Refusal damaged(IOException broken) {
    return new Refusal(
        ErrorCode.MALFORMED_TOPOLOGY,
        "The data is "
            + (broken instanceof EOFException ? "cut short" : "damaged: " + broken.getMessage())
            + ". Send it again.");
  }

  public static Refusal secondGraph(int line) {
    return at(line, "a second graph starts here. Keep one graph in a file.");
  }

  /** Quotes a piece of the input, cut to a length that suits a message. */
  public static String quote(String text) {
    return "'" + (text.length() > 60 ? text.substring(0, 60) + "…" : text) + "'";
  }

  public static Refusal tooDeep(Limits limits) {
    return exceeded("levels of nesting", limits.depth(), "depth");
  }

  public static Refusal exceeded(String what, long limit, String setting) {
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
