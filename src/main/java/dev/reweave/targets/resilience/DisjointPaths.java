package dev.reweave.targets.resilience;

import dev.reweave.targets.wiring.Wiring;

/** Tests pairs of nodes of a changing graph for paths that share no other node. */
public final class DisjointPaths {
  private final Fans fans;

  public DisjointPaths(Wiring graph) {
    fans = new Fans(graph, Long.MAX_VALUE);
  }

  /** Whether no set of fewer nodes than that parts the two. */
  public boolean join(int one, int other, int paths) {
    return fans.requireBetween(one, other, paths, found -> found) == paths;
  }

  /** The steps taken so far. */
  public long work() {
    return Long.MAX_VALUE - fans.workLeft();
  }
}
