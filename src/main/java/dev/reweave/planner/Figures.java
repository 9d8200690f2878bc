package dev.reweave.planner;

/** What is known of a plan's size and quality; docs/api.md defines each figure. */
public record Figures(
    int missing,
    int excess,
    int length,
    int lowerBound,
    int paperLength,
    int peakDegree,
    int rounds) {
  public boolean optimal() {
    return length == lowerBound;
  }
}
