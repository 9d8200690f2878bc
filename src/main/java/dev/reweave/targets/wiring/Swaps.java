package dev.reweave.targets.wiring;

import dev.reweave.rules.OverlayRules;
import dev.reweave.topology.Adjacency;
import dev.reweave.topology.LinkCounts;
import dev.reweave.topology.Links;
import dev.reweave.topology.NodeNames;
import dev.reweave.topology.Topology;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * Improves a numbering of any shape by having two nodes change places, wherever that keeps more
 * present links, or leaves fewer links that cannot exist.
 */
public final class Swaps {
  /**
   * The links that may be looked at: this many, and as many again for each of the shape's as below.
   */
  private static final long WORK = 5_000_000;

  private static final long WORK_FOR_LINK = 40;

  /** A hub is chosen by its fit, and would be dear to try. */
  private static final int MOST_LINKS_MOVED = 64;

  private static final long IMPOSSIBLE = -1L << 20;

  private static final int FRESH_STARTS = 50;

  private final LinkCounts present;
  private final OverlayRules rules;
  private final long[] shape;
  private final Adjacency shapeGraph;
  private final Adjacency presentGraph;
  private final BitSet pinned;
  private final int[] nodeAt;
  private final int[] positionOf;
  private long workLeft;

  private Swaps(
      LinkCounts present,
      Adjacency presentGraph,
      long[] shape,
      int[] order,
      BitSet pinned,
      OverlayRules rules) {
    this.present = present;
    this.shape = shape;
    this.pinned = pinned;
    this.rules = rules;
    shapeGraph = new Adjacency(order.length, shape);
    this.presentGraph = presentGraph;
    nodeAt = order.clone();
    positionOf = new int[order.length];
    IntStream.range(0, order.length).forEach(position -> positionOf[order[position]] = position);
    workLeft = WORK + WORK_FOR_LINK * shape.length;
  }

  /**
   * Returns the node for each position.
   *
   * @param shape the links between positions
   * @param pinned the nodes that keep their positions
   */
  public static int[] improve(
      Topology present, long[] shape, int[] order, BitSet pinned, OverlayRules rules) {
    return new Swaps(present, Wiring.graphOf(present), shape, order, pinned, rules).improved();
  }

  /**
   * The same shape, with its nodes in positions where no link meets an obstacle, if such are found.
   */
  public static long[] avoidingObstacles(
      int size, long[] links, BitSet pinned, OverlayRules rules) {
    if (!rules.hasObstacles()) {
      return links;
    }
    int[] order = IntStream.range(0, size).toArray();
    int[] movable = IntStream.range(0, size).filter(node -> !pinned.get(node)).toArray();
    Random random = new Random(0);
    Topology none = new Topology(NodeNames.of(List.of()), false, new long[0]);
    long work = WORK + WORK_FOR_LINK * links.length;
    for (int start = 0; start < FRESH_STARTS && work > 0; start++) {
      Swaps swaps =
          new Swaps(
              none, new Adjacency(size, new long[0]), links, order, pinned, rules.withoutLimits());
      long allowed = swaps.workLeft;
      int[] nodeAt = swaps.improved();
      long[] moved =
          Arrays.stream(links)
              .map(link -> Links.of(nodeAt[Links.tail(link)], nodeAt[Links.head(link)]))
              .toArray();
      if (Arrays.stream(moved).allMatch(rules::allows)) {
        return moved;
      }
      work -= allowed - swaps.workLeft;
      int[] shuffled = IntArrays.shuffle(movable.clone(), random);
      IntStream.range(0, movable.length).forEach(at -> order[movable[at]] = shuffled[at]);
    }
    return links;
  }

  private int[] improved() {
    for (boolean gained = true; gained; ) {
      gained = false;
      for (int position = 0; position < nodeAt.length && workLeft > 0; position++) {
        gained |= improveAt(position);
      }
    }
    return nodeAt;
  }

  private boolean improveAt(int position) {
    if (!isMovable(position) || worthAt(position) == shapeGraph.degree(position)) {
      return false;
    }
    // A node that cannot stay may go anywhere. Otherwise only one that brings a link is worth it.
    IntStream others =
        worthAt(position) < 0
            ? IntStream.range(0, nodeAt.length)
            : shapeGraph
                .neighbours(position)
                .flatMap(beside -> presentGraph.neighbours(nodeAt[beside]).limit(MOST_LINKS_MOVED))
                .map(node -> positionOf[node]);
    int best = position;
    long bestGain = 0;
    for (int other : others.filter(this::isMovable).toArray()) {
      long before = worthOfBoth(position, other);
      swap(position, other);
      long gain = worthOfBoth(position, other) - before;
      swap(position, other);
      if (gain > bestGain) {
        best = other;
        bestGain = gain;
      }
    }
    swap(position, best);
    return best != position;
  }

  private boolean isMovable(int position) {
    return !pinned.get(nodeAt[position]) && shapeGraph.degree(position) <= MOST_LINKS_MOVED;
  }

  private long worthOfBoth(int one, int other) {
    return worthAt(one) + worthWithout(other, one);
  }

  private long worthAt(int position) {
    return worthWithout(position, position);
  }

  private long worthWithout(int position, int leftOut) {
    workLeft -= shapeGraph.degree(position) + 1;
    long worth = shapeGraph.degree(position) > rules.limitOf(nodeAt[position]) ? IMPOSSIBLE : 0;
    for (int slot = shapeGraph.start(position); slot < shapeGraph.end(position); slot++) {
      if (shapeGraph.neighbour(slot) != leftOut) {
        long link = shape[shapeGraph.link(slot)];
        int tail = nodeAt[Links.tail(link)];
        int head = nodeAt[Links.head(link)];
        worth += rules.allows(tail, head) ? Integer.signum(present.count(tail, head)) : IMPOSSIBLE;
      }
    }
    return worth;
  }

  private void swap(int one, int other) {
    IntArrays.swap(nodeAt, one, other);
    positionOf[nodeAt[one]] = one;
    positionOf[nodeAt[other]] = other;
  }
}
