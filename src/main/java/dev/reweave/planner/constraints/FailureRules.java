package dev.reweave.planner.constraints;

import dev.reweave.refusal.ErrorCode;
import dev.reweave.refusal.Refusal;
import dev.reweave.rules.Obstacle;
import dev.reweave.rules.OverlayRules;
import dev.reweave.topology.DisjointSets;
import dev.reweave.topology.Links;
import dev.reweave.topology.NodeNames;
import dev.reweave.topology.Topology;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** What failing links mean for a target. */
public final class FailureRules {
  private FailureRules() {}

  /**
   * Refuses a target that only a failing link holds together, or that drops one which no step can
   * remove.
   */
  public static void requireDispensable(Topology source, Topology target, Constraints constraints) {
    OverlayRules rules = constraints.rules();
    if (!rules.has(Obstacle.FAILING) && !rules.has(Obstacle.SEVERED)) {
      return;
    }
    for (long link : source.minus(target)) {
      if (rules.has(Obstacle.SEVERED, link)) {
        throw refusal(
            "The target drops the link between '%s' and '%s', whose agents cannot reach each other."
                + " No step can remove it until they can, so keep it in the target.",
            link, source.names());
      }
    }
    long[] links =
        Arrays.stream(target.links())
            .filter(
                link ->
                    !constraints.isAvoided(Links.tail(link))
                        && !constraints.isAvoided(Links.head(link)))
            .toArray();
    DisjointSets parts = new DisjointSets(target.nodeCount());
    Arrays.stream(links)
        .filter(link -> !rules.isFailing(link))
        .forEach(link -> parts.union(Links.tail(link), Links.head(link)));
    for (long link : links) {
      if (parts.find(Links.tail(link)) != parts.find(Links.head(link))) {
        throw refusal(
            "The target stays connected only by the link between '%s' and '%s', which is failing."
                + " Fix that link, or add one that joins the two sides.",
            link, source.names());
      }
    }
  }

  public static Refusal refusal(String sentence, long link, NodeNames names) {
    List<String> ends = List.of(names.name(Links.tail(link)), names.name(Links.head(link)));
    return new Refusal(
        ErrorCode.LINK_FAILING, sentence.formatted(ends.toArray()), Map.of("nodes", ends));
  }
}
