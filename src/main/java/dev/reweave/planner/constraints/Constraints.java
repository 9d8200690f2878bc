package dev.reweave.planner.constraints;

import dev.reweave.primitive.Primitive;
import dev.reweave.primitive.Step;
import dev.reweave.rules.Demands;
import dev.reweave.rules.Neighbours;
import dev.reweave.rules.OverlayRules;
import dev.reweave.topology.NodeNames;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * All that a plan must keep to, besides the rules of the primitives: the overlay's rules, and the
 * nodes that it avoids. Nodes are given by id.
 */
public final class Constraints {
  public static final Constraints NONE = of(OverlayRules.NONE);

  private final OverlayRules rules;
  private final BitSet avoided;

  private Constraints(OverlayRules rules, BitSet avoided) {
    this.rules = rules;
    this.avoided = avoided;
  }

  public static Constraints of(OverlayRules rules) {
    return new Constraints(rules, new BitSet());
  }

  public static Constraints withMaxDegree(@Nullable Integer limit) {
    return of(OverlayRules.NONE.withMaxDegree(limit));
  }

  /** These constraints, with each node's own limit in place of any that it had. */
  public Constraints withOwnLimits(int[] limits) {
    return with(rules.limitedTo(limits.length, node -> limits[node]));
  }

  /** These constraints, with the nodes that no step may name. */
  public Constraints avoiding(List<String> nodes, NodeNames names) {
    BitSet ids = new BitSet();
    nodes.forEach(node -> ids.set(names.id(node)));
    return new Constraints(rules, ids);
  }

  /** The same avoided nodes, under other rules. */
  public Constraints with(OverlayRules others) {
    return new Constraints(others, avoided);
  }

  public OverlayRules rules() {
    return rules;
  }

  public Demands demands() {
    return rules.demands();
  }

  public boolean isAvoided(int node) {
    return avoided.get(node);
  }

  public boolean avoidsAny() {
    return !avoided.isEmpty();
  }

  /**
   * What is left for some nodes, numbered by their position here, beside links that stay as they
   * are.
   */
  public Constraints among(int[] nodes, int[] fixedLinks, Neighbours fixed) {
    return of(rules.among(nodes).with(demands().among(nodes, fixed::countOf)))
        .withOwnLimits(
            Arrays.stream(nodes).map(node -> limitOf(node) - fixedLinks[node]).toArray());
  }

  /** The limit that was asked for all nodes, or the highest int. */
  public int maxDegree() {
    return rules.maxDegree();
  }

  /** No step may raise a node above this many links. One that starts above it can only lose. */
  public int limitOf(int node) {
    return rules.limitOf(node);
  }

  /**
   * The node for which a step breaks a constraint, given each node's links after it; or -1. The
   * demands need the links too, and are left to {@link Breach}.
   */
  public int offendedBy(Step<Integer> step, IntUnaryOperator degreeAfter) {
    if (avoidsAny()) {
      for (int node : step.nodes()) {
        if (isAvoided(node)) {
          return node;
        }
      }
    }
    Integer created = step.createdHead();
    if (created == null) {
      return -1;
    }
    // A reversal links no pair that was not linked.
    return (step.type() != Primitive.REVERSAL && !rules.allows(step.peer(), created))
            || overfills(step, step.peer(), degreeAfter)
        ? step.peer()
        : overfills(step, created, degreeAfter) ? created : -1;
  }

  private boolean overfills(Step<Integer> step, int node, IntUnaryOperator degreeAfter) {
    return degreeAfter.applyAsInt(node) > limitOf(node) && step.degreeChange(node) > 0;
  }

  /** These constraints, with no node's limit above what a function gives. */
  public Constraints cappedAt(int nodeCount, IntUnaryOperator cap) {
    return withOwnLimits(
        IntStream.range(0, nodeCount)
            .map(node -> Math.min(limitOf(node), cap.applyAsInt(node)))
            .toArray());
  }
}
