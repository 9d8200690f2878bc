package dev.reweave.format;

import dev.reweave.topology.ErrorCode;
import dev.reweave.topology.Refusal;
import java.util.Map;

/** Refusals of a file that cannot be read. */
final class Malformed {
  private Malformed() {}

  static Refusal at(int line, String cause) {
    return new Refusal(
        ErrorCode.MALFORMED_TOPOLOGY, "Line " + line + ": " + cause, Map.of("line", line));
  }

  static Refusal secondGraph(int line) {
    return at(line, "a second graph starts here. Keep one graph in a file.");
  }

  /** Quotes a piece of the input, cut to a length that suits a message. */
  static String quote(String text) {
    return "'" + (text.length() > 60 ? text.substring(0, 60) + "…" : text) + "'";
  }
}
