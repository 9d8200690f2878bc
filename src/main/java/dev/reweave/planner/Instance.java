package dev.reweave.planner;

import dev.reweave.primitive.LocalNodes;
import dev.reweave.primitive.Network;
import dev.reweave.primitive.Steps;
import dev.reweave.topology.Links;
import dev.reweave.topology.Topology;

/** A source and a target on the same nodes, with their difference worked out once. */
final class Instance {
  final Topology source;
  final Topology target;
  final int nodeCount;
  final boolean directed;
  final long[] missing;
  final long[] excess;
  final DegreeLimits limits;
  final Monitor monitor;

  Instance(Topology source, Topology target, DegreeLimits limits, Monitor monitor) {
    this.limits = limits;
    this.source = source;
    this.target = target;
    this.monitor = monitor;
    nodeCount = source.nodeCount();
    directed = source.directed();
    missing = target.minus(source);
    excess = source.minus(target);
  }

  long[] unionLinks() {
    return Links.concat(source.links(), missing);
  }

  /** Throws unless the nodes accept every step and the last leaves the target: a planner's bug. */
  void replay(Steps steps) {
    Network network = new Network(source);
    for (int index = 0; index < steps.size(); index++) {
      monitor.checkpoint(index);
      LocalNodes.Rejection rejection = network.offer(steps.get(index));
      if (rejection != null) {
        throw new IllegalStateException("Step " + index + " is illegal: " + rejection);
      }
    }
    if (!network.topology().equals(target)) {
      throw new IllegalStateException("The steps do not end on the target");
    }
  }

  /** Each step adds at most one link and removes at most one. */
  int trivialBound() {
    return Math.max(missing.length, excess.length);
  }
}
