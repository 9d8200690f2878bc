package dev.reweave.format.text;

import java.util.regex.Pattern;

/** What kind of value a piece of text is. */
public final class Cells {
  private static final Pattern NUMBER = Pattern.compile("[-+]?[\\d.,]+(e[-+]?\\d+)?");
  private static final Pattern DECIMAL =
      Pattern.compile("[-+]?(\\d++[.,]?\\d*+|[.,]\\d++)([eE][-+]?\\d++)?");
  private static final Pattern DIGITS = Pattern.compile("\\d++");
  private static final int MAX_DIGITS = 9;

  private Cells() {}

  /** Digits with any points and commas, so IPv4 addresses too. */
  public static boolean isNumber(String cell) {
    return NUMBER.matcher(cell).matches();
  }

  /** Whether two words differ only in their digits, as r1 and r12 or two addresses do. */
  public static boolean areNumberedAlike(String one, String other) {
    return isWord(one)
        && isWord(other)
        && !one.equals(other)
        && withoutDigits(one).equals(withoutDigits(other));
  }

  /** Anything that cannot be a weight. */
  public static boolean isWord(String cell) {
    return Double.isNaN(decimal(cell));
  }

  public static String withoutDigits(String cell) {
    return DIGITS.matcher(cell).replaceAll("0");
  }

  public static boolean isWhole(String cell) {
    return whole(cell) >= 0;
  }

  /** The value of up to nine digits, or -1 for anything else. */
  public static int whole(String cell) {
    if (cell.isEmpty() || cell.length() > MAX_DIGITS) {
      return -1;
    }
    int value = 0;
    for (int at = 0; at < cell.length(); at++) {
      int digit = cell.charAt(at) - '0';
      if (digit < 0 || digit > 9) {
        return -1;
      }
      value = 10 * value + digit;
    }
    return value;
  }

  /** The value of a number with a decimal point or comma, or NaN for anything else. */
  public static double decimal(String cell) {
    int whole = whole(cell);
    if (whole >= 0) {
      return whole;
    }
    return DECIMAL.matcher(cell).matches()
        ? Double.parseDouble(cell.replace(',', '.'))
        : Double.NaN;
  }
}
