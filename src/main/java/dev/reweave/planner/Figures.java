package dev.reweave.planner;

import org.jspecify.annotations.Nullable;

/**
 * What is known of a plan's size and quality; docs/api.md defines each figure.
 *
 * @param barrier null unless the strategy is live
 * @param makeBeforeBreak null for a plan that was stored before this was worked out
 */
public record Figures(
    int missing,
    int excess,
    int length,
    int lowerBound,
    int paperLength,
    int peakDegree,
    int rounds,
    @Nullable Integer barrier,
    @Nullable Boolean makeBeforeBreak) {
  public Figures(
      int missing,
      int excess,
      int length,
      int lowerBound,
      int paperLength,
      int peakDegree,
      int rounds) {
    this(missing, excess, length, lowerBound, paperLength, peakDegree, rounds, null, null);
  }

  public boolean optimal() {
    return length == lowerBound;
  }
}
