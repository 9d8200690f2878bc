package dev.reweave.planner.shortest;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.stream.Stream;

/**
 * One side of a {@link RouteSearch}: Dial's buckets and the labels of the states reached. The
 * search waits on memory more than it computes, so labels lie in the order in which they are made,
 * and a bitmap small enough to stay in cache answers for all the states that were not reached.
 */
final class Frontier {
  /** More than the dearest hop. */
  private static final int BUCKETS = 32;

  private static final int LABEL = 4;

  int origin;
  int level;
  int waiting;

  private int[] labels = new int[64 * LABEL];
  private int used;
  private final int[] labelOf;
  private final long[] reached;

  private final IntArrayList[] buckets =
      Stream.generate(IntArrayList::new).limit(BUCKETS).toArray(IntArrayList[]::new);
  private final long[] volumes = new long[BUCKETS];

  Frontier(int nodeCount) {
    labelOf = new int[2 * nodeCount];
    reached = new long[nodeCount / 32 + 1];
  }

  void restart(int node) {
    for (; used > 0; used -= LABEL) {
      reached[labels[used - 1] >> 6] = 0;
    }
    while (waiting > 0) {
      nextLevel();
    }
    origin = node;
    level = 0;
    reach(node << 1, 0, -1, 0, 0);
  }

  void reach(int state, int distance, int from, int end, int degree) {
    reached[state >> 6] |= 1L << state;
    if (used == labels.length) {
      labels = Arrays.copyOf(labels, 2 * used);
    }
    labelOf[state] = used;
    labels[used++] = distance;
    labels[used++] = from;
    labels[used++] = end;
    labels[used++] = state;
    buckets[distance % BUCKETS].add(state);
    volumes[distance % BUCKETS] += degree;
    waiting++;
  }

  int distance(int state) {
    return (reached[state >> 6] & 1L << state) == 0
        ? 2 * RouteSearch.UNLIMITED
        : labels[labelOf[state]];
  }

  int previous(int state) {
    return labels[labelOf[state] + 1];
  }

  /** The link end by which a state was reached. */
  int arrival(int state) {
    return labels[labelOf[state] + 2];
  }

  IntArrayList levelStates() {
    return buckets[level % BUCKETS];
  }

  /** The link ends that scanning this level would look at. */
  long levelVolume() {
    return volumes[level % BUCKETS];
  }

  void nextLevel() {
    waiting -= levelStates().size();
    levelStates().clear();
    volumes[level++ % BUCKETS] = 0;
  }
}
