package dev.reweave.planner.live;

import dev.reweave.topology.Links;

/** The links that walks may use, which only ever grow in number, as slots in flat arrays. */
final class GrowthGraph {
  private static final int OUTWARD = 1 << 6;
  private static final int MARK_BITS = 7;
  private static final int MAX_TOLL = OUTWARD - 1;

  /** Links between nodes above this degree come first, so a search that must hurry finds them. */
  private static final int HUB_DEGREE = 64;

  /** For each node, its first slot and the one after its last, side by side. */
  private final int[] bounds;

  /** A slot's neighbour, direction and toll in one int, since a search waits on memory most. */
  private final int[] ends;

  /** The round from which on a slot's link is expected to exist. */
  private final int[] readyRounds;

  GrowthGraph(int nodeCount, long[] base, long[] toCome) {
    int[] room = Links.degrees(nodeCount, Links.concat(base, toCome));
    bounds = new int[2 * nodeCount];
    int slots = 0;
    for (int node = 0; node < nodeCount; node++) {
      bounds[2 * node] = slots;
      bounds[2 * node + 1] = slots;
      slots += room[node];
    }
    ends = new int[slots];
    readyRounds = new int[slots];
    for (boolean betweenHubs : new boolean[] {true, false}) {
      for (long link : base) {
        if (Math.min(room[Links.tail(link)], room[Links.head(link)]) > HUB_DEGREE == betweenHubs) {
          add(link, 0, 0);
        }
      }
    }
  }

  void add(long link, int readyRound, int toll) {
    addEnd(Links.tail(link), Links.head(link), OUTWARD | Math.min(MAX_TOLL, toll), readyRound);
    addEnd(Links.head(link), Links.tail(link), Math.min(MAX_TOLL, toll), readyRound);
  }

  private void addEnd(int node, int neighbour, int mark, int readyRound) {
    int slot = bounds[2 * node + 1]++;
    ends[slot] = neighbour << MARK_BITS | mark;
    readyRounds[slot] = readyRound;
  }

  int start(int node) {
    return bounds[2 * node];
  }

  int end(int node) {
    return bounds[2 * node + 1];
  }

  int degree(int node) {
    return end(node) - start(node);
  }

  int neighbour(int slot) {
    return ends[slot] >>> MARK_BITS;
  }

  boolean isOutward(int slot) {
    return (ends[slot] & OUTWARD) != 0;
  }

  int toll(int slot) {
    return ends[slot] & MAX_TOLL;
  }

  int readyRound(int slot) {
    return readyRounds[slot];
  }
}
