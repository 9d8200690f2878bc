package dev.reweave.planner.live;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Dijkstra's search from both ends, over hops and tolls. It touches only what it reaches, and once
 * it has a path it looks for a cheaper one only for a bounded time.
 */
final class PathSearch {
  static final int HOP = 8;
  static final int UNLIMITED = Integer.MAX_VALUE / 4;

  /** As a node's toll, it closes the node to all but searches that ignore it. */
  static final byte FULL = Byte.MAX_VALUE;

  /**
   * A link that points the wrong way takes three more steps, each with two of a step's three nodes.
   */
  private static final int WRONG_WAY = 2 * HOP;

  /** Which way the links of a path should point. */
  enum Lean {
    ANY,
    ON,
    BACK
  }

  /** The link ends looked at so far, which is the measure of work. */
  long scanned;

  private final GrowthGraph graph;
  private final byte[] tolls;
  private final int patience;
  private final SearchSide first;
  private final SearchSide second;
  private int best;
  private int meeting;
  private long deadline;

  /**
   * @param tolls what it costs to enter each node, and again to leave it
   * @param patience the link ends to look at after the first path is found
   */
  PathSearch(GrowthGraph graph, byte[] tolls, int patience) {
    this.graph = graph;
    this.tolls = tolls;
    this.patience = patience;
    first = new SearchSide(tolls.length);
    second = new SearchSide(tolls.length);
  }

  @Nullable Path find(int from, int to, Lean lean, int maxCost, boolean throughFull) {
    first.restart(from);
    second.restart(to);
    best = maxCost + 1;
    meeting = SearchSide.NONE;
    deadline = Long.MAX_VALUE;
    int nextOfFirst = first.peek();
    int nextOfSecond = second.peek();
    while (nextOfFirst != SearchSide.NONE
        && nextOfSecond != SearchSide.NONE
        && scanned < deadline
        && first.level + second.level + HOP < best) {
      if (first.scanned + graph.degree(first.node(nextOfFirst))
          <= second.scanned + graph.degree(second.node(nextOfSecond))) {
        scan(first, second, nextOfFirst, lean, throughFull);
        nextOfFirst = first.peek();
      } else {
        scan(second, first, nextOfSecond, lean, throughFull);
        nextOfSecond = second.peek();
      }
    }
    return meeting == SearchSide.NONE ? null : path();
  }

  private void scan(SearchSide side, SearchSide other, int label, Lean lean, boolean throughFull) {
    if (!side.take(label)) {
      return;
    }
    int node = side.node(label);
    int leaving = side.level + HOP + (node == side.origin ? 0 : tolls[node]);
    boolean wantsOutward = (lean == Lean.ON) == (side == first);
    side.scanned += graph.degree(node);
    for (int slot = graph.start(node), end = graph.end(node);
        slot < end && ++scanned < deadline;
        slot++) {
      int next = graph.neighbour(slot);
      int toll = next == other.origin ? 0 : tolls[next];
      if (toll == FULL && !throughFull) {
        continue;
      }
      int distance =
          leaving
              + toll
              + graph.toll(slot)
              + (lean == Lean.ANY || graph.isOutward(slot) == wantsOutward ? 0 : WRONG_WAY);
      int total = distance + other.distanceTo(next);
      if ((total < best || distance + other.level + HOP < best)
          && distance < side.distanceTo(next)) {
        side.reach(next, distance, label, slot);
        if (total < best) {
          best = total;
          meeting = next;
          deadline = Math.min(deadline, scanned + patience);
        }
      }
    }
  }

  private Path path() {
    int firstPart = first.hopsTo(meeting);
    int[] nodes = new int[firstPart + second.hopsTo(meeting) + 1];
    boolean[] pointsOn = new boolean[nodes.length - 1];
    int ready = 0;
    nodes[firstPart] = meeting;
    for (SearchSide side : List.of(first, second)) {
      int stride = side == first ? -1 : 1;
      int at = firstPart;
      for (int label = side.labelOf(meeting);
          side.before(label) != SearchSide.NONE;
          label = side.before(label), at += stride) {
        nodes[at + stride] = side.node(side.before(label));
        pointsOn[Math.min(at, at + stride)] = graph.isOutward(side.slot(label)) == (side == first);
        ready = Math.max(ready, graph.readyRound(side.slot(label)));
      }
    }
    return new Path(nodes, pointsOn, ready, best);
  }
}
