package dev.reweave.topology;

import java.util.Arrays;

/** Union-find on int ids; JGraphT's boxes every node, which a million nodes cannot afford. */
public final class DisjointSets {
  /** A node's parent, or minus the set's size at a root. */
  private final int[] parents;

  public DisjointSets(int size) {
    parents = new int[size];
    Arrays.fill(parents, -1);
  }

  public int find(int node) {
    int at = node;
    while (parents[at] >= 0) {
      if (parents[parents[at]] >= 0) {
        parents[at] = parents[parents[at]];
      }
      at = parents[at];
    }
    return at;
  }

  /** Joins two nodes' sets, and tells whether they were apart. */
  public boolean union(int one, int other) {
    int first = find(one);
    int second = find(other);
    if (first == second) {
      return false;
    }
    int large = parents[first] <= parents[second] ? first : second;
    int small = first ^ second ^ large;
    parents[large] += parents[small];
    parents[small] = large;
    return true;
  }
}
