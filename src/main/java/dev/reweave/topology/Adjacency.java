package dev.reweave.topology;

import java.util.Arrays;
import java.util.stream.IntStream;

/** For each node, the links at it in either direction, as a range of slots in two flat arrays. */
public final class Adjacency {
  private final int[] starts;
  private final int[] neighbours;
  private final int[] linkIndexes;

  public Adjacency(int nodeCount, long[] links) {
    int[] degrees = Links.degrees(nodeCount, links);
    starts = new int[nodeCount + 1];
    for (int node = 0; node < nodeCount; node++) {
      starts[node + 1] = starts[node] + degrees[node];
    }
    neighbours = new int[2 * links.length];
    linkIndexes = new int[2 * links.length];
    int[] next = Arrays.copyOf(starts, nodeCount);
    for (int index = 0; index < links.length; index++) {
      int tail = Links.tail(links[index]);
      int head = Links.head(links[index]);
      neighbours[next[tail]] = head;
      linkIndexes[next[tail]++] = index;
      neighbours[next[head]] = tail;
      linkIndexes[next[head]++] = index;
    }
  }

  public int start(int node) {
    return starts[node];
  }

  public int end(int node) {
    return starts[node + 1];
  }

  public int degree(int node) {
    return end(node) - start(node);
  }

  public IntStream neighbours(int node) {
    return Arrays.stream(neighbours, start(node), end(node));
  }

  public int neighbour(int slot) {
    return neighbours[slot];
  }

  /** The position of a slot's link in the array that this was built from. */
  public int link(int slot) {
    return linkIndexes[slot];
  }
}
