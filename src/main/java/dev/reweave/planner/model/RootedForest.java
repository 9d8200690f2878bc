package dev.reweave.planner.model;

import dev.reweave.topology.Adjacency;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** A forest with a root in each tree, walked without recursion. */
public final class RootedForest {
  public static final int NONE = -1;

  /** The nodes that have a link in the forest, in preorder: each subtree is one range. */
  public final int[] order;

  public final int[] parent;

  public final int[] root;

  /** Roots one tree at {@code firstRoot}, and each other at its lowest node. */
  public RootedForest(int nodeCount, long[] links, int firstRoot) {
    this(nodeCount, links, IntStream.of(firstRoot));
  }

  /** Roots each tree at its lowest node that suits, if it has one. */
  public RootedForest(int nodeCount, long[] links, IntPredicate suits) {
    this(nodeCount, links, IntStream.range(0, nodeCount).filter(suits));
  }

  private RootedForest(int nodeCount, long[] links, IntStream firstRoots) {
    Adjacency adjacency = new Adjacency(nodeCount, links);
    parent = new int[nodeCount];

    root = new int[nodeCount];
    Arrays.fill(parent, NONE);
    Arrays.fill(root, NONE);
    IntArrayList visited = new IntArrayList();
    IntArrayList stack = new IntArrayList();
    for (int start : IntStream.concat(firstRoots, IntStream.range(0, nodeCount)).toArray()) {
      if (root[start] == NONE && adjacency.degree(start) > 0) {
        stack.push(start);
      }
      while (!stack.isEmpty()) {
        int node = stack.popInt();
        root[node] = start;
        visited.add(node);
        for (int slot = adjacency.start(node); slot < adjacency.end(node); slot++) {
          int child = adjacency.neighbour(slot);
          if (child != parent[node]) {
            parent[child] = node;

            stack.push(child);
          }
        }
      }
    }
    order = visited.toIntArray();
  }

  /** For each node, its last child in preorder with a marked node in its subtree, or NONE. */
  public int[] lastChildToward(boolean[] marked) {
    int[] last = new int[parent.length];
    Arrays.fill(last, NONE);
    for (int at = order.length - 1; at >= 0; at--) {
      int node = order[at];
      if (parent[node] != NONE
          && last[parent[node]] == NONE
          && (marked[node] || last[node] != NONE)) {
        last[parent[node]] = node;
      }
    }
    return last;
  }
}
