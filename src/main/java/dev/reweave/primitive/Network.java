package dev.reweave.primitive;

import dev.reweave.topology.LinkCounts;
import dev.reweave.topology.Links;
import dev.reweave.topology.Topology;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import org.jspecify.annotations.Nullable;

/** A topology as steps change it. */
public final class Network implements LinkCounts {
  private final Topology start;
  private final Long2IntOpenHashMap counts;
  private final int[] degrees;
  private final LocalNodes nodes;

  public Network(Topology start) {
    this.start = start;
    counts = new Long2IntOpenHashMap(start.linkCount());
    for (long link : start.links()) {
      counts.addTo(link, 1);
    }
    degrees = start.degrees();
    nodes = new LocalNodes(this, start.names()::name);
  }

  @Override
  public boolean directed() {
    return start.directed();
  }

  @Override
  public int count(int tail, int head) {
    return counts.get(Links.key(directed(), tail, head));
  }

  /** The links between two nodes, in either direction. */
  public int between(int one, int other) {
    return count(one, other) + (directed() ? count(other, one) : 0);
  }

  public int degree(int node) {
    return degrees[node];
  }

  /** Applies a step if all its nodes accept it, and otherwise returns the rejection. */
  public LocalNodes.@Nullable Rejection offer(Step<Integer> step) {
    LocalNodes.Rejection rejection = nodes.rejectionOf(step);
    if (rejection == null) {
      apply(step);
    }
    return rejection;
  }

  /** Applies a step unjudged and logs it, for a plan that is replayed when it is whole. */
  public void take(Step<Integer> step, Steps log) {
    apply(step);
    log.add(step);
  }

  /** Takes the reversals that it needs for so many links to lead from tail to head. */
  public void point(int tail, int head, int copies, Steps log) {
    while (directed() && count(tail, head) < copies) {
      take(new Step<Integer>(Primitive.REVERSAL, head, tail, null), log);
    }
  }

  /** Takes the reversals that are all that is left to reach a goal. */
  public void pointAs(Topology goal, Steps log) {
    long[] links = directed() ? goal.links() : new long[0];
    int copies = 0;
    for (int at = 0; at < links.length; at++) {
      copies = at > 0 && links[at] == links[at - 1] ? copies + 1 : 1;
      point(Links.tail(links[at]), Links.head(links[at]), copies, log);
    }
  }

  private void apply(Step<Integer> step) {
    Integer consumed = step.consumedHead();
    if (consumed != null) {
      change(step.actor(), consumed, -1);
    }
    Integer created = step.createdHead();
    if (created != null) {
      change(step.peer(), created, 1);
    }
  }

  private void change(int tail, int head, int by) {
    long key = Links.key(directed(), tail, head);
    if (counts.addTo(key, by) == -by) {
      counts.remove(key);
    }
    degrees[tail] += by;
    degrees[head] += by;
  }

  public Topology topology() {
    LongArrayList links = new LongArrayList(counts.size());
    counts
        .long2IntEntrySet()
        .fastForEach(
            entry -> {
              for (int copy = 0; copy < entry.getIntValue(); copy++) {
                links.add(entry.getLongKey());
              }
            });
    return start.withLinks(links.toLongArray());
  }
}
