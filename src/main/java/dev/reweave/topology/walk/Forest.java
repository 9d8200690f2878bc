package dev.reweave.topology.walk;

import dev.reweave.topology.Adjacency;
import java.util.Arrays;
import java.util.OptionalInt;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** A breadth-first tree of each part of a graph. */
public final class Forest {
  public static final int NONE = -1;

  /** Parents come before their children, and each tree is whole before the next. */
  public final int[] order;

  public final int[] parent;
  public final int[] depth;
  private final Adjacency graph;
  private int reached;

  /** Trees grow from the given roots first, and then from the lowest node of each other part. */
  public Forest(Adjacency graph, int size, int... roots) {
    this.graph = graph;
    order = new int[size];
    parent = new int[size];
    depth = new int[size];
    Arrays.fill(depth, NONE);
    Arrays.stream(roots).forEach(this::grow);
    for (int node = 0; reached < size; node++) {
      grow(node);
    }
  }

  private void grow(int root) {
    if (depth[root] != NONE) {
      return;
    }
    int at = reached;
    add(root, NONE);
    for (; at < reached && reached < order.length; at++) {
      for (int slot = graph.start(order[at]); slot < graph.end(order[at]); slot++) {
        if (depth[graph.neighbour(slot)] == NONE) {
          add(graph.neighbour(slot), order[at]);
        }
      }
    }
  }

  private void add(int node, int from) {
    parent[node] = from;
    depth[node] = from == NONE ? 0 : depth[from] + 1;
    order[reached++] = node;
  }

  /** The node that was reached last. In a connected graph none is farther from the root. */
  public int last() {
    return order[order.length - 1];
  }

  public IntStream roots() {
    return Arrays.stream(order).filter(node -> parent[node] == NONE);
  }

  public IntStream children(int node) {
    return graph.neighbours(node).filter(next -> parent[next] == node);
  }

  /** For each node, the weight of its subtree. */
  public int[] sums(IntUnaryOperator weight) {
    int[] sums = IntStream.range(0, order.length).map(weight).toArray();
    for (int at = order.length - 1; at >= 0; at--) {
      if (parent[order[at]] != NONE) {
        sums[parent[order[at]]] += sums[order[at]];
      }
    }
    return sums;
  }

  /** A node of a tree without which no piece has more than half of its weight. */
  public int centroid(int root, int[] sums) {
    int centre = root;
    while (true) {
      OptionalInt heavy =
          children(centre).filter(child -> 2L * sums[child] > sums[root]).findFirst();
      if (heavy.isEmpty()) {
        return centre;
      }
      centre = heavy.getAsInt();
    }
  }
}
