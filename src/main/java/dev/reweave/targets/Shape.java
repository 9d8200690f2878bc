package dev.reweave.targets;

import static java.util.Objects.requireNonNullElse;

import dev.reweave.refusal.Refusal;
import dev.reweave.rules.Budget;
import dev.reweave.rules.Obstacle;
import dev.reweave.rules.OverlayRules;
import dev.reweave.targets.fastest.Fastest;
import dev.reweave.targets.resilience.Resilience;
import dev.reweave.topology.Links;
import dev.reweave.topology.Topology;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A named pattern of links over all of an overlay's nodes.
 *
 * @param order the nodes by position; by default in natural order, n2 before n10
 * @param hubs the nodes to take the first positions of a star or of hubs
 * @param hubCount how many hubs there are, where they are not named
 * @param degree the children of a tree's node, the hubs of a leaf, or the links of an expander's
 *     node; for a resilient or fastest shape, the most links of any node
 * @param nearest whether to number the nodes so that the most present links stay
 * @param failures how many nodes of a resilient or fastest shape may die
 * @param minGainPercent by how much a change must lower the mean round trip of a nearest fastest
 *     shape
 */
public record Shape(
    Kind kind,
    List<String> order,
    List<String> hubs,
    @Nullable Integer hubCount,
    @Nullable Integer degree,
    @Nullable Long seed,
    boolean nearest,
    @Nullable Integer failures,
    @Nullable Double minGainPercent)
    implements Target {
  /** The patterns. */
  public enum Kind {
    RING,
    LINE,
    STAR,
    TREE,
    MESH,
    HUBS,
    HYPERCUBE,
    CHORD,
    EXPANDER,
    RESILIENT,
    FASTEST;

    /** Whether a shape of this kind can start from the present links. */
    public boolean hasNearest() {
      return ShapeDefinition.of(this).options().contains("nearest");
    }

    /** Whether it is chosen by round trips, and so may change when they do. */
    public boolean followsRoundTrips() {
      return ShapeDefinition.of(this).options().contains("minGainPercent");
    }
  }

  public Shape {
    Set<String> options = ShapeDefinition.of(kind).options();
    requireApplies("hubs", !hubs.isEmpty() || hubCount != null, kind);
    requireApplies("degree", degree != null, kind);
    requireApplies("failures", failures != null, kind);
    requireApplies("nearest", nearest, kind);
    requireApplies("minGainPercent", minGainPercent != null, kind);
    if (minGainPercent != null && !(minGainPercent >= 0 && minGainPercent <= 100)) {
      throw Refusal.invalid("'minGainPercent' must be from 0 to 100.");
    }
    if (kind == Kind.FASTEST
        && degree != null
        && degree < Math.max(Fastest.LEAST_DEGREE, requireNonNullElse(failures, 1) + 1)) {
      throw Refusal.invalid(
          "The shape 'fastest' needs a 'degree' of "
              + Fastest.LEAST_DEGREE
              + " or more, and above 'failures'.");
    }
    if (!order.isEmpty() && (nearest || !options.contains("order"))) {
      throw Refusal.invalid("This shape starts from the present links, and so takes no 'order'.");
    }
    if (failures != null && (failures < 1 || failures > Resilience.MOST_FAILURES)) {
      throw Refusal.invalid("'failures' must be from 1 to " + Resilience.MOST_FAILURES + ".");
    }
    if ((degree != null && degree < 1) || (hubCount != null && hubCount < 1)) {
      throw Refusal.invalid("'degree' and 'hubs' must be 1 or more.");
    }
    if (kind == Kind.STAR && requireNonNullElse(hubCount, hubs.size()) > 1) {
      throw Refusal.invalid("A star has one hub. For several, use the shape 'hubs'.");
    }
    if (kind == Kind.EXPANDER && degree != null && degree % 2 != 0) {
      throw Refusal.invalid("An expander is made of rings, so its 'degree' must be even.");
    }
  }

  public static Shape of(Kind kind) {
    return new Shape(kind, List.of(), List.of(), null, null, null, false, null, null);
  }

  private static void requireApplies(String option, boolean given, Kind kind) {
    if (given && !ShapeDefinition.of(kind).options().contains(option)) {
      throw Refusal.invalid(
          "'%s' does not apply to the shape '%s'. Leave it out."
              .formatted(option, kind.name().toLowerCase(Locale.ROOT)));
    }
  }

  @Override
  public Topology over(Topology current, Budget budget, OverlayRules rules) {
    OverlayRules clean = kind == Kind.FASTEST ? rules.barringLossy() : rules;
    if (clean.has(Obstacle.LOSSY)) {
      try {
        return Target.requireConnected(under(current, budget, clean), "target", "");
      } catch (Refusal onlyWithLossy) {
        onlyWithLossy.throwIfPassing();
      }
    }
    return under(current, budget, rules);
  }

  private Topology under(Topology current, Budget budget, OverlayRules rules) {
    if (!rules.hasObstacles()) {
      return PolicyLinks.of(current, laidOver(current, budget, rules), rules);
    }
    // No step can remove a severed link, so it stays beside the shape and takes up room.
    long[] barred = Arrays.stream(current.links()).filter(rules::isBarred).toArray();
    long[] staying =
        Arrays.stream(barred).filter(link -> rules.has(Obstacle.SEVERED, link)).toArray();
    int[] taken = Links.degrees(current.nodeCount(), staying);
    Topology shape = laidOver(current.changed(new long[0], barred), budget, rules.beside(taken));
    rules.require(
        Arrays.stream(shape.links()).filter(rules::isBarred).toArray(), current.names(), "");
    return PolicyLinks.of(current, shape.changed(staying, new long[0]), rules);
  }

  Topology laidOver(Topology usable, Budget budget, OverlayRules rules) {
    return !rules.allForward()
        ? new DeadEnds(usable, rules).layOut(this, budget)
        : ShapeDefinition.of(kind).make().apply(new ShapeLayout(this, usable, budget, rules));
  }
}
