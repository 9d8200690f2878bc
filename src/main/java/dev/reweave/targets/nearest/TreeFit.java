package dev.reweave.targets.nearest;

import dev.reweave.targets.wiring.Wiring;
import dev.reweave.topology.Adjacency;
import dev.reweave.topology.Topology;
import dev.reweave.topology.walk.Forest;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.stream.IntStream;

/**
 * Numbers a tree so that nodes keep their present parents. A node's largest subtrees go below it,
 * and what has no room there waits for the largest position that is still open.
 */
public final class TreeFit {
  private static final int EMPTY = -1;
  private static final int ROOTS_TRIED = 4;

  private final int fanOut;
  private final Forest forest;
  private final int[] sizes;

  /** The size of the subtree at each position. */
  private final int[] room;

  private final int[] nodeAt;
  private final PriorityQueue<Integer> open;
  private final PriorityQueue<Integer> waiting;

  private TreeFit(Forest forest, int fanOut) {
    this.forest = forest;
    this.fanOut = fanOut;
    sizes = forest.sums(node -> 1);
    room = new int[sizes.length];
    for (int position = room.length - 1; position >= 0; position--) {
      room[position] = 1 + below(position).map(child -> room[child]).sum();
    }
    nodeAt = new int[sizes.length];
    Arrays.fill(nodeAt, EMPTY);
    open =
        new PriorityQueue<>(
            Comparator.comparingInt((Integer position) -> -room[position])
                .thenComparingInt(position -> position));
    waiting =
        new PriorityQueue<>(
            Comparator.comparingInt((Integer node) -> -sizes[node]).thenComparingInt(node -> node));
  }

  /** The root of such a tree is its centroid or beside it, so those are tried. */
  public static int[] order(Topology present, int fanOut) {
    Adjacency graph = Wiring.graphOf(present);
    int size = present.nodeCount();
    Forest first = new Forest(graph, size);
    int[] firstSizes = first.sums(node -> 1);
    int[] centres =
        first
            .roots()
            .boxed()
            .sorted(Comparator.comparingInt(root -> -firstSizes[root]))
            .mapToInt(root -> first.centroid(root, firstSizes))
            .toArray();
    Forest centred = new Forest(graph, size, centres);
    int[] sizes = centred.sums(node -> 1);
    int[] roots =
        Arrays.stream(centres)
            .map(
                centre ->
                    around(centre, centred, sizes)
                        .filter(node -> graph.degree(node) == fanOut)
                        .findFirst()
                        .orElse(centre))
            .toArray();
    return around(centres[0], centred, sizes)
        .mapToObj(
            root ->
                new Forest(
                    graph,
                    size,
                    IntStream.concat(IntStream.of(root), Arrays.stream(roots)).toArray()))
        .map(forest -> new TreeFit(forest, fanOut).fill())
        .max(
            Comparator.comparingLong(
                order ->
                    IntStream.range(1, size)
                        .filter(at -> present.count(order[(at - 1) / fanOut], order[at]) > 0)
                        .count()))
        .orElseThrow();
  }

  private static IntStream around(int centre, Forest forest, int[] sizes) {
    return IntStream.concat(
            IntStream.of(centre), Arrays.stream(largestFirst(forest.children(centre), sizes)))
        .limit(ROOTS_TRIED);
  }

  private static int[] largestFirst(IntStream nodes, int[] sizes) {
    int[] sorted = nodes.toArray();
    IntArrays.stableSort(sorted, (one, other) -> sizes[other] - sizes[one]);
    return sorted;
  }

  private int[] fill() {
    forest.roots().forEach(waiting::add);
    open.add(0);
    while (!open.isEmpty() && !waiting.isEmpty()) {
      int position = open.remove();
      // The place of a node that has gone stays empty for now, so that its subtrees stay whole.
      if (sizes[waiting.element()]
          > below(position).map(child -> room[child]).findFirst().orElse(0)) {
        place(waiting.remove(), position);
      } else {
        below(position).forEach(open::add);
      }
    }
    for (int position = 0; position < nodeAt.length; position++) {
      if (nodeAt[position] == EMPTY) {
        nodeAt[position] = waiting.remove();
        forest.children(nodeAt[position]).forEach(waiting::add);
      }
    }
    return nodeAt;
  }

  private void place(int top, int topPosition) {
    nodeAt[topPosition] = top;
    IntArrayList filled = IntArrayList.of(topPosition);
    while (!filled.isEmpty()) {
      int position = filled.popInt();
      int[] children = largestFirst(forest.children(nodeAt[position]), sizes);
      int taken = 0;
      for (int child : below(position).toArray()) {
        if (taken < children.length && !fitsNextBetter(children, taken, child, position)) {
          nodeAt[child] = children[taken++];
          filled.push(child);
        } else {
          open.add(child);
        }
      }
      Arrays.stream(children).skip(taken).forEach(waiting::add);
    }
  }

  /** Where a larger sibling has gone, a subtree keeps to the position of its own size. */
  private boolean fitsNextBetter(int[] children, int taken, int position, int parent) {
    long positionsAfter = Math.min(room.length - 1L, (parent + 1L) * fanOut) - position;
    int size = sizes[children[taken]];
    return children.length - taken <= positionsAfter
        && Math.abs(room[position + 1] - size) < Math.abs(room[position] - size);
  }

  private IntStream below(int position) {
    long first = (long) position * fanOut + 1;
    return IntStream.range(
        (int) Math.min(room.length, first), (int) Math.min(room.length, first + fanOut));
  }
}
