package dev.reweave.topology.walk;

import dev.reweave.topology.Adjacency;
import java.util.Arrays;

/**
 * What is known of a connected graph's diameter.
 *
 * @param from one end of a shortest path of {@code atLeast} links
 */
public record Distances(int atLeast, int atMost, int from) {
  /** The first searches go from one far end to another, and to the middle between them. */
  private static final int SWEEPS = 6;

  /** From a few searches, which mostly find the diameter but seldom prove it. */
  public static Distances estimate(Adjacency graph, int size) {
    return search(graph, size, 0);
  }

  /** Searches from every node that could be the end of a longer path. */
  public static Distances exact(Adjacency graph, int size) {
    return search(graph, size, size);
  }

  private static Distances search(Adjacency graph, int size, int candidates) {
    int[] reachAtMost = new int[size];
    Arrays.fill(reachAtMost, size - 1);
    int longest = 0;
    int from = 0;
    int next = 0;
    for (int turn = 0; turn < SWEEPS + candidates; turn++) {
      int start = turn < SWEEPS ? next : turn - SWEEPS;
      if (turn >= SWEEPS && reachAtMost[start] <= longest) {
        continue;
      }
      Forest paths = new Forest(graph, size, start);
      int reach = paths.depth[paths.last()];
      for (int node = 0; node < size; node++) {
        reachAtMost[node] = Math.min(reachAtMost[node], reach + paths.depth[node]);
      }
      if (reach > longest) {
        longest = reach;
        from = start;
      }
      next = turn % 3 == 1 ? middleOf(paths) : paths.last();
    }
    return new Distances(longest, Arrays.stream(reachAtMost).max().orElse(0), from);
  }

  private static int middleOf(Forest paths) {
    int node = paths.last();
    for (int left = paths.depth[node] / 2; left > 0; left--) {
      node = paths.parent[node];
    }
    return node;
  }
}
