package dev.reweave.host;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;

/** Finds what a mistyped name was meant to be. */
public final class Spelling {
  private Spelling() {}

  /** The known name that is the fewest edits away, whatever the case and the punctuation. */
  public static Optional<String> nearest(String typed, Collection<String> known) {
    return known.stream()
        .sorted()
        .min(Comparator.comparingInt(name -> edits(bare(typed), bare(name))));
  }

  /** Only the letters and digits, in lower case. */
  public static String bare(String name) {
    return name.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]", "");
  }

  /** Whether two names differ, but only as by a slip of the fingers. */
  public static boolean isNearMiss(String typed, String known) {
    int edits = edits(bare(typed), bare(known));
    return edits > 0 && edits <= 2;
  }

  /** Levenshtein's distance. */
  private static int edits(String one, String other) {
    int[] row = IntStream.rangeClosed(0, other.length()).toArray();
    for (int at = 0; at < one.length(); at++) {
      int diagonal = row[0]++;
      for (int column = 1; column < row.length; column++) {
        int replacing = diagonal + (one.charAt(at) == other.charAt(column - 1) ? 0 : 1);
        diagonal = row[column];
        row[column] = Math.min(replacing, 1 + Math.min(row[column], row[column - 1]));
      }
    }
    return row[other.length()];
  }
}
