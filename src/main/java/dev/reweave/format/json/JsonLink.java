package dev.reweave.format.json;

import dev.reweave.format.text.Malformed;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonToken;

/**
 * A link as JSON gives it, in an object or as a pair.
 *
 * @param numericEnds how many of its two ends are JSON numbers
 */
record JsonLink(String source, String target, int numericEnds, int line) {
  static JsonLink read(JsonCursor json) {
    return read(json, column -> {});
  }

  /** The same, calling {@code atCell} at each element of a link that is written as a list. */
  static JsonLink read(JsonCursor json, IntConsumer atCell) {
    if (json.at(JsonToken.START_OBJECT)) {
      return JsonObject.readLink(json).asLink();
    }
    if (!json.at(JsonToken.START_ARRAY)) {
      throw json.expected("a list of two names");
    }
    int line = json.line();
    @Nullable String[] ends = new String[2];
    boolean[] numeric = new boolean[2];
    for (int column = 0; json.parser().nextToken() != JsonToken.END_ARRAY; column++) {
      atCell.accept(column);
      if (column < 2) {
        numeric[column] = !json.at(JsonToken.VALUE_STRING);
        ends[column] = json.name();
      } else {
        json.builder()
            .warnings
            .add("What follows the two ends of a link is ignored", () -> "line " + line);
        json.skip();
      }
    }
    return of(ends[0], numeric[0], ends[1], numeric[1], line);
  }

  static JsonLink of(
      @Nullable String source,
      boolean numericSource,
      @Nullable String target,
      boolean numericTarget,
      int line) {
    if (source == null || target == null) {
      throw Malformed.at(line, "a link needs both a source and a target.");
    }
    return new JsonLink(source, target, (numericSource ? 1 : 0) + (numericTarget ? 1 : 0), line);
  }
}
