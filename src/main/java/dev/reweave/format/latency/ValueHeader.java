package dev.reweave.format.latency;

import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The words above a column of round trips, or in the corner of their matrix. */
record ValueHeader(List<String> words) {
  /** From the least plain to the plainest. */
  private static final List<Pattern> RANKS =
      Stream.of(
              "min|best",
              "time|value|duration|ms|msec|millis|milliseconds",
              "rtt|latency|latencies|delay|ping|roundtrip|trip|latenz",
              "median|p50",
              "avg|average|mean")
          .map(Pattern::compile)
          .toList();

  private static final Pattern FILLER = Pattern.compile("units?|round|in|of|from|to|tcp|icmp|udp");

  /** Alone, these may mean something else, as in Region(s) and us-east. */
  private static final Pattern SHORT_UNIT = Pattern.compile("s|us|ns");

  /** In "every 5 seconds", that word is not the values' unit. */
  static ValueHeader of(String text) {
    return new ValueHeader(
        Pattern.compile("[^\\p{L}\\d]+")
            .splitAsStream(
                text.replaceAll("(?i)\\d\\h*(\\p{L}*seconds|secs?)\\b", " ")
                    .replaceAll("(?<=\\p{Ll})(?=\\p{Lu})", " ")
                    .toLowerCase(Locale.ROOT))
            .filter(word -> !word.isEmpty())
            .toList());
  }

  /** 0 if any word is unknown, since it may be another quantity or unit. */
  int rank() {
    if (!isUnderstood()) {
      return 0;
    }
    // The least of several pings counts only where there is nothing better.
    return words.stream().anyMatch(word -> rankOf(word) == 1)
        ? 1
        : words.stream()
            .mapToInt(word -> Math.max(rankOf(word), Millis.inUnit(word).isPresent() ? 2 : 0))
            .max()
            .orElse(0);
  }

  /** In milliseconds. */
  OptionalDouble unit() {
    return words.stream()
        .filter(word -> isUnderstood() || !SHORT_UNIT.matcher(word).matches())
        .flatMapToDouble(word -> Millis.inUnit(word).stream())
        .findFirst();
  }

  private boolean isUnderstood() {
    return words.stream()
        .allMatch(
            word ->
                rankOf(word) > 0
                    || FILLER.matcher(word).matches()
                    || Millis.inUnit(word).isPresent());
  }

  private static int rankOf(String word) {
    return IntStream.range(0, RANKS.size())
            .filter(at -> RANKS.get(at).matcher(word).matches())
            .findFirst()
            .orElse(-1)
        + 1;
  }
}
