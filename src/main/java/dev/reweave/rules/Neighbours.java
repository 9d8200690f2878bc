package dev.reweave.rules;

import dev.reweave.topology.Links;
import dev.reweave.topology.Topology;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;

/** Who is linked to whom, in either direction, as links come and go. */
public final class Neighbours {
  private final Long2IntOpenHashMap linksOfPair = new Long2IntOpenHashMap();
  private final int[] counts;

  public Neighbours(int nodeCount, long[] links) {
    counts = new int[nodeCount];
    for (long link : links) {
      change(Links.tail(link), Links.head(link), 1);
    }
  }

  public Neighbours(Topology topology) {
    this(topology.nodeCount(), topology.links());
  }

  public boolean are(int one, int other) {
    return linksOfPair.get(Links.pair(one, other)) > 0;
  }

  /** The node's distinct neighbours. */
  public int countOf(int node) {
    return counts[node];
  }

  public void change(int one, int other, int links) {
    int before = linksOfPair.addTo(Links.pair(one, other), links);
    int gained = Integer.signum(before + links) - Integer.signum(before);
    counts[one] += gained;
    counts[other] += gained;
  }
}
