package dev.reweave.format.latency;

import dev.reweave.format.text.Cells;
import dev.reweave.format.text.Malformed;
import dev.reweave.format.text.Warnings;
import dev.reweave.topology.latency.RoundTripTable;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads the values of one table. Its first ones decide the decimal mark and the unit, and a later
 * one must agree.
 */
final class Millis {
  private static final Pattern UNKNOWN =
      Pattern.compile("(?i)|[-–—?*x]+|#?n/?a|nan|null|none|inf(inity)?|timeout|unknown");
  private static final Pattern WITH_UNIT = Pattern.compile("([-+\\d.,eE]*[\\d.,])\\h*(\\p{L}+)");
  private static final Pattern GROUPED = Pattern.compile("[1-9]\\d{0,2},\\d{3}");

  private final char separator;
  private final Warnings warnings;
  private double bareUnit = 1;
  private boolean unitIsStated;
  private int lineOfOtherUnit;
  private boolean sawBare;
  private boolean sawOtherUnit;
  private char mark;
  private boolean commaIsDecimal;
  private int lineOfGrouped;

  Millis(char separator, Warnings warnings) {
    this.separator = separator;
    this.warnings = warnings;
  }

  /** Whether it is a round trip, or says that one is unknown. */
  static boolean isValue(String cell) {
    Matcher withUnit = WITH_UNIT.matcher(cell);
    return !Cells.isWord(cell)
        || UNKNOWN.matcher(cell).matches()
        || (withUnit.matches() && inUnit(withUnit.group(2)).isPresent());
  }

  /** The milliseconds in a unit. */
  static OptionalDouble inUnit(String word) {
    return switch (word.toLowerCase(Locale.ROOT)) {
      case "s", "sec", "secs", "seconds" -> OptionalDouble.of(1000);
      case "ms", "msec", "msecs", "millis", "milliseconds" -> OptionalDouble.of(1);
      case "us", "µs", "μs", "usec", "usecs", "µsec", "micros", "microseconds" ->
          OptionalDouble.of(1e-3);
      case "ns", "nsec", "nanos", "nanoseconds" -> OptionalDouble.of(1e-6);
      default -> OptionalDouble.empty();
    };
  }

  void takeBareNumbersAs(double unit) {
    bareUnit = unit;
    unitIsStated = true;
  }

  /** A comment may be about anything, so it decides no unit. */
  void noteComment(double unit, int line) {
    lineOfOtherUnit = unit != 1 && lineOfOtherUnit == 0 ? line : lineOfOtherUnit;
  }

  /** NaN if it is unknown. */
  double of(String cell, int line) {
    String number = cell;
    double unit = bareUnit;
    if (Cells.isWord(cell)) {
      if (UNKNOWN.matcher(cell).matches()) {
        return Double.NaN;
      }
      Matcher withUnit = WITH_UNIT.matcher(cell);
      if (!isValue(cell) || !withUnit.matches() || Cells.isWord(withUnit.group(1))) {
        throw Malformed.at(
            line,
            Malformed.quote(cell)
                + " is not a round trip. Write milliseconds, such as 12.5, or leave the cell"
                + " empty.");
      }
      number = withUnit.group(1);
      unit = inUnit(withUnit.group(2)).orElseThrow();
    }
    double millis = Cells.decimal(number) * unit;
    if (millis == 0) {
      warnings.add(
          "A 0 counts as unknown, since programs write it for a ping that has failed",
          () -> "line " + line);
      return Double.NaN;
    }
    sawBare |= number.equals(cell);
    sawOtherUnit |= unit != bareUnit;
    if (sawBare && sawOtherUnit) {
      throw Malformed.at(
          line,
          "some values have another unit, so that of the bare numbers is unclear. Give each value"
              + " its unit.");
    }
    noteMark(number, line);
    if (millis < 0 || millis > RoundTripTable.MOST_MILLIS) {
      throw Malformed.at(
          line,
          "the round trip "
              + Malformed.quote(cell)
              + (millis < 0 ? " is negative." : " is over a minute.")
              + " Give milliseconds, or leave the cell empty if it is unknown.");
    }
    return millis;
  }

  private void noteMark(String number, int line) {
    char own = number.indexOf(',') >= 0 ? ',' : number.indexOf('.') >= 0 ? '.' : mark;
    if (mark != 0 && own != mark) {
      throw Malformed.at(
          line,
          "some values have a comma and some a point, so one of those may group thousands. Write"
              + " 1240 and 12.5.");
    }
    mark = own;
    if (number.indexOf(',') >= 0) {
      commaIsDecimal |= separator == ';' || !GROUPED.matcher(number).matches();
      lineOfGrouped = lineOfGrouped == 0 ? line : lineOfGrouped;
    }
  }

  void requireUnambiguous() {
    if (sawBare && !unitIsStated && lineOfOtherUnit > 0) {
      throw Malformed.at(
          lineOfOtherUnit,
          "this comment names another unit than milliseconds. Delete it, or put the values' unit"
              + " into their header, as in rtt_s or rtt_ms.");
    }
    if (mark == ',' && !commaIsDecimal) {
      throw Malformed.at(
          lineOfGrouped,
          "the comma in a value could group thousands or mark decimals. Write 1240 or 1.24.");
    }
  }
}
