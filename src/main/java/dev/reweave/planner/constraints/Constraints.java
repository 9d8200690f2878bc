package dev.reweave.planner.constraints;

import static java.util.Objects.requireNonNullElse;

import dev.reweave.primitive.Step;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/** All that a plan must keep to, besides the rules of the primitives. Nodes are given by id. */
public final class Constraints {
  public static final Constraints NONE = withMaxDegree(null);

  private final int maxDegree;
  private final int[] ownLimits;

  private Constraints(int maxDegree, int[] ownLimits) {
    this.maxDegree = maxDegree;
    this.ownLimits = ownLimits;
  }

  public static Constraints withMaxDegree(@Nullable Integer limit) {
    return new Constraints(requireNonNullElse(limit, Integer.MAX_VALUE), new int[0]);
  }

  /** These constraints, with each node's own limit in place of any that it had. */
  public Constraints withOwnLimits(int[] limits) {
    return new Constraints(maxDegree, limits.clone());
  }

  /** The limit that was asked for all nodes, or the highest int. */
  public int maxDegree() {
    return maxDegree;
  }

  /** No step may raise a node above this many links. One that starts above it can only lose. */
  public int limitOf(int node) {
    return node < ownLimits.length ? Math.min(maxDegree, ownLimits[node]) : maxDegree;
  }

  /** The node for which a step breaks a constraint, given each node's links after it; or -1. */
  public int offendedBy(Step<Integer> step, IntUnaryOperator degreeAfter) {
    Integer created = step.createdHead();
    if (created == null) {
      return -1;
    }
    return overfills(step, step.peer(), degreeAfter)
        ? step.peer()
        : overfills(step, created, degreeAfter) ? created : -1;
  }

  private boolean overfills(Step<Integer> step, int node, IntUnaryOperator degreeAfter) {
    return degreeAfter.applyAsInt(node) > limitOf(node) && step.degreeChange(node) > 0;
  }
}
