package dev.reweave.format.building;

import dev.reweave.topology.Links;
import java.util.Arrays;

/** Pairs each row of links with one that runs the other way. */
final class Mirrors {
  private Mirrors() {}

  /**
   * For each pair of nodes, as many links as its more frequent direction has rows, or as it has
   * cables if those are more. Each cable is given with its lower end first.
   */
  public static long[] merged(long[] rows, long[] cables) {
    long[] links = union(rising(rows), fallingReversed(rows));
    return cables.length == 0 ? links : union(sorted(links), sorted(cables));
  }

  public static boolean areComplete(long[] rows) {
    return Arrays.equals(rising(rows), fallingReversed(rows));
  }

  private static long[] union(long[] these, long[] those) {
    return Links.concat(these, Links.minus(those, these));
  }

  private static long[] rising(long[] rows) {
    return sorted(Arrays.stream(rows).filter(row -> Links.tail(row) < Links.head(row)).toArray());
  }

  private static long[] fallingReversed(long[] rows) {
    return sorted(
        Arrays.stream(rows)
            .filter(row -> Links.tail(row) > Links.head(row))
            .map(Links::reversed)
            .toArray());
  }

  private static long[] sorted(long[] links) {
    Arrays.sort(links);
    return links;
  }
}
