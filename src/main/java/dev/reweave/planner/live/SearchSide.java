package dev.reweave.planner.live;

import java.util.Arrays;

/**
 * What a {@link PathSearch} has reached from one end: labels in the order in which they were made,
 * Dial's buckets of those still to scan, and a bitmap that stays in cache for all other nodes.
 */
final class SearchSide {
  static final int UNREACHED = Integer.MAX_VALUE / 2;
  static final int NONE = -1;

  /** A power of two above the dearest hop. */
  private static final int BUCKETS = 512;

  private static final int NODE = 0;
  private static final int DISTANCE = 1;
  private static final int BEFORE = 2;
  private static final int SLOT = 3;
  private static final int NEXT_IN_BUCKET = 4;
  private static final int LABEL = 5;

  int origin;

  /** No label that waits is nearer than this. */
  int level;

  long scanned;

  private final long[] reached;
  private final int[] labelOf;
  private final int[] buckets = new int[BUCKETS];
  private int[] labels = new int[64 * LABEL];
  private int used;
  private int waiting;

  SearchSide(int nodeCount) {
    reached = new long[nodeCount / Long.SIZE + 1];
    labelOf = new int[nodeCount];
    Arrays.fill(buckets, NONE);
  }

  void restart(int node) {
    for (int label = 0; label < used; label += LABEL) {
      reached[node(label) / Long.SIZE] = 0;
      buckets[distance(label) & BUCKETS - 1] = NONE;
    }
    used = 0;
    waiting = 0;
    level = 0;
    scanned = 0;
    origin = node;
    reach(node, 0, NONE, NONE);
  }

  void reach(int node, int distance, int labelBefore, int slot) {
    if (used == labels.length) {
      labels = Arrays.copyOf(labels, 2 * used);
    }
    reached[node / Long.SIZE] |= 1L << node;
    labelOf[node] = used;
    labels[used + NODE] = node;
    labels[used + DISTANCE] = distance;
    labels[used + BEFORE] = labelBefore;
    labels[used + SLOT] = slot;
    labels[used + NEXT_IN_BUCKET] = buckets[distance & BUCKETS - 1];
    buckets[distance & BUCKETS - 1] = used;
    used += LABEL;
    waiting++;
  }

  /** The nearest label that waits, whose distance becomes the level; or NONE. */
  int peek() {
    if (waiting == 0) {
      return NONE;
    }
    while (buckets[level & BUCKETS - 1] == NONE) {
      level++;
    }
    return buckets[level & BUCKETS - 1];
  }

  /** Takes the label that was peeked at, and tells whether its node has no better one. */
  boolean take(int label) {
    buckets[level & BUCKETS - 1] = labels[label + NEXT_IN_BUCKET];
    waiting--;
    return labelOf[node(label)] == label;
  }

  int distanceTo(int node) {
    return (reached[node / Long.SIZE] & 1L << node) == 0 ? UNREACHED : distance(labelOf[node]);
  }

  int labelOf(int node) {
    return labelOf[node];
  }

  int node(int label) {
    return labels[label + NODE];
  }

  int before(int label) {
    return labels[label + BEFORE];
  }

  /** The slot, at the node before, by which a label was reached. */
  int slot(int label) {
    return labels[label + SLOT];
  }

  int hopsTo(int node) {
    int hops = 0;
    for (int label = labelOf[node]; before(label) != NONE; label = before(label)) {
      hops++;
    }
    return hops;
  }

  private int distance(int label) {
    return labels[label + DISTANCE];
  }
}
