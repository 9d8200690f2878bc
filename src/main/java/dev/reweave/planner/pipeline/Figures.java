package dev.reweave.planner.pipeline;

import dev.reweave.targets.resilience.Resilience;
import org.jspecify.annotations.Nullable;

/**
 * What is known of a plan's size and quality; docs/api.md defines each figure.
 *
 * @param barrier null unless the strategy is live
 * @param makeBeforeBreak null for a plan that was stored before this was worked out
 * @param resilience the target's; null from the planner itself, and in plans of earlier releases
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
    @Nullable Boolean makeBeforeBreak,
    @Nullable Resilience resilience) {

  public boolean optimal() {
    return length == lowerBound;
  }

  public Figures with(Resilience ofTarget) {
    return new Figures(
        missing,
        excess,
        length,
        lowerBound,
        paperLength,
        peakDegree,
        rounds,
        barrier,
        makeBeforeBreak,
        ofTarget);
  }
}
