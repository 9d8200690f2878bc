package dev.reweave.planner;

import dev.reweave.topology.Topology;

/** A source and a target on the same nodes, with their difference worked out once. */
final class Instance {
  final Topology source;
  final Topology target;
  final int nodeCount;
  final boolean directed;
  final long[] missing;
  final long[] excess;
  final Monitor monitor;

  Instance(Topology source, Topology target, Monitor monitor) {
    this.source = source;
    this.target = target;
    this.monitor = monitor;
    nodeCount = source.nodeCount();
    directed = source.directed();
    missing = target.minus(source);
    excess = source.minus(target);
  }

  /** Each step adds at most one link and removes at most one. */
  int trivialBound() {
    return Math.max(missing.length, excess.length);
  }
}
