package dev.reweave.targets;

import dev.reweave.refusal.ErrorCode;
import dev.reweave.refusal.Refusal;
import dev.reweave.rules.Budget;
import dev.reweave.rules.Obstacle;
import dev.reweave.rules.OverlayRules;
import dev.reweave.topology.Components;
import dev.reweave.topology.Links;
import dev.reweave.topology.NodeNames;
import dev.reweave.topology.Topology;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** What an overlay should become: a whole topology, a change to its links, a shape, or a drain. */
public sealed interface Target permits Target.Whole, Target.Change, Shape, Drain {
  /**
   * The connected topology that this means for an overlay.
   *
   * @throws Refusal if the primitives cannot lead there
   */
  default Topology resolve(Topology current, int maxLinks) {
    return resolve(current, maxLinks, OverlayRules.NONE);
  }

  /** The same under an overlay's rules. */
  default Topology resolve(Topology current, int maxLinks, OverlayRules rules) {
    return resolve(current, () -> maxLinks, rules);
  }

  /** The same for a caller that bounds the work. */
  default Topology resolve(Topology current, Budget budget, OverlayRules rules) {
    Topology target =
        requireConnected(over(current, budget, rules), "target", "Add links that join them.");
    // A member must be able to leave an overlay that has this fault already.
    if (!(this instanceof Drain)) {
      new DeadEnds(current, rules).require(target);
    }
    rules
        .lifting(Obstacle.FAILED_BEFORE, pair -> true)
        .require(
            target.minus(current),
            current.names(),
            "Link an outbound-only member to one whose reach is RELAY.");
    return target;
  }

  /** What this does to an overlay that the user may not have meant. */
  default List<String> warningsOver(Topology current) {
    return List.of();
  }

  /** The topology that this means for an overlay, connected or not. */
  default Topology over(Topology current, int maxLinks) {
    return over(current, () -> maxLinks, OverlayRules.NONE);
  }

  /** The same, avoiding the pairs that cannot be linked wherever this target has a choice. */
  Topology over(Topology current, Budget budget, OverlayRules rules);

  /** Passes a topology through, or refuses it by the names of the nodes that are cut off. */
  static Topology requireConnected(Topology topology, String role, String remedy) {
    Components components = new Components(topology);
    if (components.count() > 1) {
      List<String> cutOff = components.parts().stream().skip(1).flatMap(List::stream).toList();
      throw Refusal.naming(
          ErrorCode.DISCONNECTED,
          "The "
              + role
              + " falls into "
              + components.count()
              + " parts: no links lead from the largest to {nodes}. "
              + remedy,
          cutOff);
    }
    return topology;
  }

  /** Refuses names that are not the overlay's. */
  static void requireKnown(Stream<String> names, Topology current) {
    List<String> unknown = names.filter(name -> current.names().id(name) < 0).distinct().toList();
    if (!unknown.isEmpty()) {
      throw Refusal.naming(
          ErrorCode.UNKNOWN_NODES,
          "The overlay has no node {nodes}. Use the overlay's own names, since a plan cannot add"
              + " nodes.",
          unknown);
    }
  }

  /** Refuses a target that leaves out nodes of the overlay. */
  static void requireNoneMissing(List<String> missing) {
    if (!missing.isEmpty()) {
      throw Refusal.naming(
          ErrorCode.MISSING_NODES,
          "The target leaves out {nodes}. A plan cannot remove nodes; give each node a place.",
          missing);
    }
  }

  /** Every link that the overlay should have. */
  record Whole(Topology topology) implements Target {
    @Override
    public Topology over(Topology current, Budget budget, OverlayRules rules) {
      try {
        requireKnown(topology.names().notIn(current.names()).stream(), current);
        requireNoneMissing(current.names().notIn(topology.names()));
      } catch (Refusal differing) {
        throw new Refusal(
            differing.code(),
            differing.detail() + " To plan on the nodes that both have, pass commonNodes=true.",
            differing.facts());
      }
      if (topology.directed() != current.directed()) {
        throw new Refusal(
            ErrorCode.DIRECTION_MISMATCH,
            "The overlay is %s, but the target is not. Pass directed=%s to read the target that way."
                .formatted(current.directed() ? "directed" : "undirected", current.directed()));
      }
      return current.withLinks(topology.links());
    }
  }

  /** Links to add and to remove, each a pair of names. */
  record Change(List<List<String>> add, List<List<String>> remove) implements Target {
    @Override
    public Topology over(Topology current, Budget budget, OverlayRules rules) {
      requireKnown(Stream.concat(add.stream(), remove.stream()).flatMap(List::stream), current);
      long[] removed = links(remove, current);
      long[] absent = current.withLinks(removed).minus(current);
      if (absent.length > 0) {
        throw Refusal.invalid(
            "The change removes more links from '%s' to '%s' than the overlay has, which may be none. Check it against the current topology."
                .formatted(
                    current.names().name(Links.tail(absent[0])),
                    current.names().name(Links.head(absent[0]))));
      }
      Topology kept = current.changed(new long[0], removed);
      long[] added = addedTo(kept);
      if ((long) kept.linkCount() + added.length > budget.maxLinks()) {
        throw new Refusal(
            ErrorCode.TOO_LARGE,
            "The change would leave more than the limit of "
                + budget.maxLinks()
                + " links. Add fewer.");
      }
      return kept.changed(added, new long[0]);
    }

    /** Each link that is not there yet, once. So a change that is repeated adds nothing. */
    private long[] addedTo(Topology kept) {
      return Arrays.stream(Links.distinct(kept.withLinks(links(add, kept)).links()))
          .filter(link -> kept.count(Links.tail(link), Links.head(link)) == 0)
          .toArray();
    }

    @Override
    public List<String> warningsOver(Topology current) {
      long[] removed = links(remove, current);
      long[] idle =
          Links.minus(
              current.withLinks(links(add, current)).links(),
              addedTo(current.changed(new long[0], removed)));
      return idle.length == 0
          ? List.of()
          : List.of(
              "The link from '%s' to '%s' exists already or is listed twice, so it is not added again%s. For a parallel link, post a whole topology."
                  .formatted(
                      current.names().name(Links.tail(idle[0])),
                      current.names().name(Links.head(idle[0])),
                      idle.length == 1
                          ? ""
                          : "; the same holds for " + (idle.length - 1) + " more"));
    }

    private static long[] links(List<List<String>> pairs, Topology current) {
      NodeNames names = current.names();
      return pairs.stream()
          .mapToLong(pair -> Links.of(names.id(pair.get(0)), names.id(pair.get(1))))
          .toArray();
    }
  }
}
