package dev.reweave.format.latency;

import dev.reweave.format.building.Malformed;
import dev.reweave.format.text.Cells;
import dev.reweave.topology.latency.RoundTripTable;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The cells that hold a round trip. */
final class Millis {
  private static final Pattern UNKNOWN =
      Pattern.compile("(?i)|[-–—?*x]+|#?n/?a|nan|null|none|inf(inity)?|timeout|unknown");
  private static final Pattern WITH_UNIT =
      Pattern.compile("(?i)(.*[\\d.,])\\h*(ms|msec|s|sec|us|[µμ]s)");
  private static final Pattern UNIT_IN_HEADER =
      Pattern.compile("(?i).*[ _(\\[](s|secs?|seconds|us|[µμ]s)[)\\]]?");

  private Millis() {}

  /** Whether it is a round trip, or says that one is unknown. */
  static boolean isValue(String cell) {
    return !Double.isNaN(numberIn(cell, 1)) || UNKNOWN.matcher(cell).matches();
  }

  /** The milliseconds in the unit that a header names. */
  static double unitOf(String header) {
    Matcher unit = UNIT_IN_HEADER.matcher(header);
    return unit.matches() ? millisIn(unit.group(1)) : 1;
  }

  /** NaN if it is unknown. */
  static double of(String cell, double unit, int line) {
    double millis = numberIn(cell, unit);
    if (Double.isNaN(millis) && !UNKNOWN.matcher(cell).matches()) {
      throw Malformed.at(
          line,
          Malformed.quote(cell)
              + " is not a round trip. Write milliseconds, such as 12.5, or leave the cell empty.");
    }
    if (millis < 0) {
      throw Malformed.at(
          line,
          "the round trip "
              + Malformed.quote(cell)
              + " is negative. Leave the cell empty if it is unknown.");
    }
    if (millis > RoundTripTable.MOST_MILLIS) {
      throw Malformed.at(
          line,
          "the round trip "
              + Malformed.quote(cell)
              + " is over a minute. Give milliseconds, or leave the cell empty if it is unknown.");
    }
    return millis;
  }

  private static double numberIn(String cell, double usualUnit) {
    double plain = Cells.decimal(cell);
    if (!Double.isNaN(plain)) {
      return plain * usualUnit;
    }
    Matcher withUnit = WITH_UNIT.matcher(cell);
    return withUnit.matches()
        ? Cells.decimal(withUnit.group(1)) * millisIn(withUnit.group(2))
        : Double.NaN;
  }

  private static double millisIn(String unit) {
    return switch (Character.toLowerCase(unit.charAt(0))) {
      case 'm' -> 1;
      case 's' -> 1000;
      default -> 0.001;
    };
  }
}
