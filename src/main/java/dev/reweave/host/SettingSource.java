package dev.reweave.host;

import static java.util.Objects.requireNonNullElse;

import java.time.DateTimeException;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Settings by their names, such as reweave.node.max-links. A bad value is refused with its name.
 */
public interface SettingSource {
  /** Null if it is not set. A list has commas between its elements. */
  @Nullable String get(String name);

  /** The settings below a name, by the rest of their names. */
  default Map<String, String> below(String name) {
    return Map.of();
  }

  default String text(String name, String usual) {
    return requireNonNullElse(get(name), usual).strip();
  }

  default List<String> list(String name) {
    return Stream.of(text(name, "").split(","))
        .map(String::strip)
        .filter(element -> !element.isEmpty())
        .toList();
  }

  default boolean flag(String name) {
    return parsed(
        name,
        "false",
        "true or false",
        value ->
            switch (value.toLowerCase(Locale.ROOT)) {
              case "true", "on", "yes", "1" -> true;
              case "false", "off", "no", "0" -> false;
              default -> throw new IllegalArgumentException();
            });
  }

  default int number(String name, int usual) {
    return parsed(
        name,
        String.valueOf(usual),
        "a whole number",
        value -> value.matches("(?i)(0x|#).*") ? Integer.decode(value) : Integer.valueOf(value));
  }

  /** As Spring Boot reads one: 20s, 500ms, PT20S, or a number of milliseconds. */
  default Duration duration(String name, String usual) {
    return parsed(
        name,
        usual,
        "a time such as 20s",
        value -> {
          Matcher simple =
              Pattern.compile("([+-]?\\d+)(ns|us|ms|s|m|h|d|)")
                  .matcher(value.toLowerCase(Locale.ROOT));
          return !simple.matches()
              ? Duration.parse(value)
              : Duration.of(
                  Long.parseLong(simple.group(1)),
                  switch (simple.group(2)) {
                    case "ns" -> ChronoUnit.NANOS;
                    case "us" -> ChronoUnit.MICROS;
                    case "s" -> ChronoUnit.SECONDS;
                    case "m" -> ChronoUnit.MINUTES;
                    case "h" -> ChronoUnit.HOURS;
                    case "d" -> ChronoUnit.DAYS;
                    default -> ChronoUnit.MILLIS;
                  });
        });
  }

  default <T> T parsed(String name, String usual, String expected, Function<String, T> parse) {
    String value = text(name, "").isEmpty() ? usual : text(name, "");
    try {
      return parse.apply(value);
    } catch (IllegalArgumentException | DateTimeException | ArithmeticException wrong) {
      throw new IllegalArgumentException(
          "'" + value + "' is not valid for " + name + ": give " + expected);
    }
  }
}
