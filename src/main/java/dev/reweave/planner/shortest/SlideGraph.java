package dev.reweave.planner.shortest;

import dev.reweave.planner.constraints.Constraints;
import dev.reweave.topology.Links;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.BitSet;

/** The links at rest between slides, as one int for each link end: the neighbour and two flags. */
final class SlideGraph {
  private static final int OUTWARD = 2;
  private static final int EXCESS = 1;

  private final int[] ends;
  private final int[] starts;
  final int[] degree;

  private final Constraints constraints;
  private final BitSet full = new BitSet();

  SlideGraph(Rewiring work) {
    constraints = work.instance().constraints;
    int[] room =
        Links.degrees(
            work.instance().nodeCount,
            Links.concat(work.kept(), Links.concat(work.excess(), work.missing())));
    starts = new int[room.length + 1];
    for (int node = 0; node < room.length; node++) {
      starts[node + 1] = starts[node] + room[node];
    }
    ends = new int[starts[room.length]];
    degree = new int[room.length];
    for (long link : work.excess()) {
      add(link, true);
    }
    for (long link : work.kept()) {
      add(link, false);
    }
  }

  /** One of a node's link ends, counted from 0 up to its degree. */
  int end(int node, int at) {
    return ends[starts[node] + at];
  }

  static int neighbour(int end) {
    return end >>> 2;
  }

  static boolean isOutward(int end) {
    return (end & OUTWARD) != 0;
  }

  static boolean isExcess(int end) {
    return (end & EXCESS) != 0;
  }

  void add(long link, boolean excess) {
    int tail = Links.tail(link);
    int head = Links.head(link);
    add(tail, head << 2 | OUTWARD | (excess ? EXCESS : 0));
    add(head, tail << 2 | (excess ? EXCESS : 0));
  }

  private void add(int node, int end) {
    ends[starts[node] + degree[node]++] = end;
    if (degree[node] >= constraints.limitOf(node)) {
      full.set(node);
    }
  }

  boolean isFull(int node) {
    return full.get(node);
  }

  void removeExcess(long link) {
    remove(Links.tail(link), Links.head(link) << 2 | OUTWARD | EXCESS);
    remove(Links.head(link), Links.tail(link) << 2 | EXCESS);
  }

  private void remove(int node, int end) {
    int at = 0;
    while (ends[starts[node] + at] != end) {
      at++;
    }
    ends[starts[node] + at] = ends[starts[node] + --degree[node]];
    full.clear(node);
  }

  long[] links(boolean excess) {
    LongArrayList links = new LongArrayList();
    for (int node = 0; node < degree.length; node++) {
      for (int at = 0; at < degree[node]; at++) {
        int end = ends[starts[node] + at];
        if (isOutward(end) && isExcess(end) == excess) {
          links.add(Links.of(node, neighbour(end)));
        }
      }
    }
    return links.toLongArray();
  }
}
