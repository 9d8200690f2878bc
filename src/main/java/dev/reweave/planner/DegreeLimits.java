package dev.reweave.planner;

import dev.reweave.planner.constraints.Constraints;
import org.jspecify.annotations.Nullable;

/** The most links that each node may have at any time. */
public final class DegreeLimits {
  public static final DegreeLimits NONE = uniform(null);

  final Constraints constraints;

  private DegreeLimits(Constraints constraints) {
    this.constraints = constraints;
  }

  public static DegreeLimits uniform(@Nullable Integer limit) {
    return new DegreeLimits(Constraints.withMaxDegree(limit));
  }

  /** These limits, lowered to each node's own, which are given by node id. */
  public DegreeLimits andOwn(int[] limits) {
    return new DegreeLimits(constraints.withOwnLimits(limits));
  }
}
