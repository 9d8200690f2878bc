package dev.reweave.topology;

import static java.util.Objects.requireNonNullElse;

import dev.reweave.topology.reach.Linkability;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A named pattern of links over all of an overlay's nodes.
 *
 * @param order the nodes by position; by default in natural order, n2 before n10
 * @param hubs the nodes to take the first positions of a star or of hubs
 * @param hubCount how many hubs there are, where they are not named
 * @param degree the children of a tree's node, the hubs of a leaf, or the links of an expander's
 *     node
 */
public record Shape(
    Kind kind,
    List<String> order,
    List<String> hubs,
    @Nullable Integer hubCount,
    @Nullable Integer degree,
    @Nullable Long seed)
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
    EXPANDER
  }

  public Shape {
    requireApplies("hubs", !hubs.isEmpty() || hubCount != null, kind, Set.of(Kind.STAR, Kind.HUBS));
    requireApplies("degree", degree != null, kind, Set.of(Kind.TREE, Kind.HUBS, Kind.EXPANDER));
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
    return new Shape(kind, List.of(), List.of(), null, null, null);
  }

  private static void requireApplies(String option, boolean given, Kind kind, Set<Kind> kinds) {
    if (given && !kinds.contains(kind)) {
      throw Refusal.invalid(
          "'%s' does not apply to the shape '%s'. Leave it out."
              .formatted(option, kind.name().toLowerCase(Locale.ROOT)));
    }
  }

  @Override
  public Topology over(Topology current, int maxLinks) {
    return over(current, maxLinks, Linkability.ALL);
  }

  @Override
  public Topology over(Topology current, int maxLinks, Linkability linkability) {
    int size = current.nodeCount();
    int hubTotal = hubs.isEmpty() ? requireNonNullElse(hubCount, Math.min(2, size)) : hubs.size();
    int[] positions = positions(current);
    if (hubTotal > size) {
      throw Refusal.invalid("The overlay has only " + size + " nodes. Ask for fewer 'hubs'.");
    }
    BitSet placed = new BitSet();
    Stream.concat(order.stream(), hubs.stream()).mapToInt(current.names()::id).forEach(placed::set);
    ShapeDrawing drawing =
        new ShapeDrawing(positions, placed, linkability, current.directed(), maxLinks);
    switch (kind) {
      case RING -> drawing.ring();
      case LINE -> drawing.tree(1);
      case STAR -> drawing.tree(size);
      case TREE -> drawing.tree(requireNonNullElse(degree, 2));
      case MESH -> drawing.hubs(size, 0);
      case HUBS -> drawing.hubs(hubTotal, Math.min(hubTotal, requireNonNullElse(degree, hubTotal)));
      case HYPERCUBE -> drawing.hypercube();
      case CHORD -> drawing.chord();
      case EXPANDER ->
          drawing.expander(requireNonNullElse(degree, 4) / 2, requireNonNullElse(seed, 0L));
    }
    return current.withLinks(drawing.links());
  }

  private int[] positions(Topology current) {
    Target.requireKnown(Stream.concat(order.stream(), hubs.stream()), current);
    requireOnceEach("order", order);
    requireOnceEach("hubs", hubs);
    List<String> names = new ArrayList<>(order.isEmpty() ? current.names().asList() : order);
    if (!order.isEmpty()) {
      Target.requireNoneMissing(current.names().notIn(NodeNames.of(order)));
    } else if (seed != null) {
      Collections.shuffle(names, new Random(seed));
    } else {
      names.sort(Shape::compareNaturally);
    }
    return Stream.concat(hubs.stream(), names.stream())
        .distinct()
        .mapToInt(current.names()::id)
        .toArray();
  }

  private static void requireOnceEach(String option, List<String> names) {
    Set<String> seen = new HashSet<>();
    List<String> repeated = names.stream().filter(name -> !seen.add(name)).toList();
    if (!repeated.isEmpty()) {
      throw Refusal.naming(
          ErrorCode.INVALID_REQUEST,
          "'" + option + "' repeats {nodes}. Name each node once.",
          repeated);
    }
  }

  /** Compares as text, except that a shorter run of digits comes before a longer one. */
  private static int compareNaturally(String one, String other) {
    for (int at = 0; at < Math.min(one.length(), other.length()); at++) {
      int digits = digitsAt(one, at);
      int otherDigits = digitsAt(other, at);
      if (digits > 0 && otherDigits > 0 && digits != otherDigits) {
        return digits - otherDigits;
      }
      if (one.charAt(at) != other.charAt(at)) {
        return one.charAt(at) - other.charAt(at);
      }
    }
    return one.length() - other.length();
  }

  private static int digitsAt(String text, int start) {
    int end = start;
    while (end < text.length() && text.charAt(end) >= '0' && text.charAt(end) <= '9') {
      end++;
    }
    return end - start;
  }
}
