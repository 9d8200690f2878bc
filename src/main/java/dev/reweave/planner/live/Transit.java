package dev.reweave.planner.live;

import dev.reweave.rules.Demands;
import dev.reweave.rules.Neighbours;
import dev.reweave.rules.OverlayRules;
import dev.reweave.topology.Topology;

/**
 * Where a link that is on its way may lie. The base stays whole, so growing keeps the demands that
 * the base meets. But a node may refuse a passing neighbour, or refuse to let it go again.
 */
final class Transit {
  private final OverlayRules rules;
  private final Demands demands;
  private final Neighbours lasting;

  Transit(Topology base, OverlayRules rules) {
    this.rules = rules;
    demands = rules.demands();
    lasting = demands.any() ? new Neighbours(base) : new Neighbours(base.nodeCount(), new long[0]);
  }

  boolean suits(int one, int other) {
    return rules.allows(one, other)
        && (!demands.any()
            || lasting.are(one, other)
            || (demands.admits(one, other) && !demands.protects(one, other)));
  }

  boolean mayCopy(int one, int other) {
    return rules.allows(one, other);
  }

  /** Whether the node has too few neighbours, and so keeps any that it gets. */
  boolean clings(int node) {
    return lasting.countOf(node) < demands.minNeighboursOf(node);
  }
}
