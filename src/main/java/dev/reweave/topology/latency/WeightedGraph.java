package dev.reweave.topology.latency;

import dev.reweave.topology.Links;
import it.unimi.dsi.fastutil.ints.IntArrays;

/**
 * Links with their round trips, in whole microseconds so that equal paths compare as equal. A
 * weight includes the time of one node on the way, so a path's round trip is its weight less that
 * time.
 */
public final class WeightedGraph {
  static final int TRANSIT = 1000;

  /** For each node, pairs of a neighbour and a weight. */
  final int[][] ends;

  /** How much of each node's array is in use. */
  final int[] used;

  private final RoundTrips roundTrips;

  /** Links whose round trip is unknown are left out. The pairs must be distinct. */
  public WeightedGraph(int size, long[] pairs, RoundTrips roundTrips) {
    this.roundTrips = roundTrips;
    ends = new int[size][8];
    used = new int[size];
    for (long pair : pairs) {
      if (roundTrips.knows(Links.tail(pair), Links.head(pair))) {
        link(Links.tail(pair), Links.head(pair));
      }
    }
  }

  public int size() {
    return used.length;
  }

  public int weightOf(int one, int other) {
    return TRANSIT + (int) (1000 * roundTrips.between(one, other) + 0.5);
  }

  public void link(int one, int other) {
    int weight = weightOf(one, other);
    addEnd(one, other, weight);
    addEnd(other, one, weight);
  }

  public void unlink(int one, int other) {
    removeEnd(one, other);
    removeEnd(other, one);
  }

  private void addEnd(int node, int other, int weight) {
    ends[node] = IntArrays.grow(ends[node], used[node] + 2);
    ends[node][used[node]++] = other;
    ends[node][used[node]++] = weight;
  }

  private void removeEnd(int node, int other) {
    int at = 0;
    while (ends[node][at] != other) {
      at += 2;
    }
    used[node] -= 2;
    System.arraycopy(ends[node], used[node], ends[node], at, 2);
  }
}
