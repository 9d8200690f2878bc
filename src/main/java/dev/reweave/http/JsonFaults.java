package dev.reweave.http;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.exc.InvalidFormatException;

/** Says what is wrong with a request's JSON, in the user's terms. */
public final class JsonFaults {
  private JsonFaults() {}

  public static String describe(Throwable innermost) {
    if (innermost instanceof InvalidFormatException wrong) {
      return "'" + wrong.getValue() + "' is not valid here. " + expectation(wrong.getTargetType());
    }
    return innermost instanceof JacksonException broken
        ? "The body is not the JSON that this route takes: " + broken.getOriginalMessage()
        : String.valueOf(innermost.getMessage());
  }

  public static String expectation(@Nullable Class<?> type) {
    if (type != null && type.isEnum()) {
      return "Choose from " + Arrays.toString(type.getEnumConstants()) + ".";
    }
    return type == boolean.class || type == Boolean.class
        ? "Give true or false."
        : "Give a number in range.";
  }
}
