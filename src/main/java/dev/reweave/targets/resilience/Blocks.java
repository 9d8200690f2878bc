package dev.reweave.targets.resilience;

import dev.reweave.topology.Adjacency;
import dev.reweave.topology.Links;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.stream.IntStream;

/**
 * A graph's largest pieces without a cut node, by Hopcroft and Tarjan's search. JGraphT's recurses
 * once for each node of a path, and so overflows the stack on a long line.
 */
public final class Blocks {
  final int size;

  /**
   * The block tree: from each node to each of its blocks, which are numbered from {@code size} on.
   */
  final LongArrayList memberships = new LongArrayList();

  final LongArrayList bridges = new LongArrayList();
  int count;
  int parts;

  private final int[] blocksAt;

  public Blocks(Adjacency graph, int size) {
    this.size = size;
    blocksAt = new int[size];
    int[] found = new int[size];
    int[] earliest = new int[size];
    int[] nextSlot = IntStream.range(0, size).map(graph::start).toArray();
    IntArrayList path = new IntArrayList();
    IntArrayList unplaced = new IntArrayList();
    int clock = 0;
    for (int root = 0; root < size; root++) {
      if (found[root] == 0) {
        parts++;
        path.push(root);
      }
      while (!path.isEmpty()) {
        int node = path.topInt();
        if (found[node] == 0) {
          found[node] = ++clock;
          earliest[node] = clock;
          unplaced.push(node);
        } else if (nextSlot[node] < graph.end(node)) {
          int next = graph.neighbour(nextSlot[node]++);
          if (found[next] == 0) {
            path.push(next);
          } else {
            earliest[node] = Math.min(earliest[node], found[next]);
          }
        } else if (path.popInt() != root) {
          int parent = path.topInt();
          earliest[parent] = Math.min(earliest[parent], earliest[node]);
          if (earliest[node] >= found[parent]) {
            close(parent, node, unplaced);
          }
        }
      }
    }
  }

  private void close(int top, int first, IntArrayList unplaced) {
    if (unplaced.topInt() == first) {
      bridges.add(Links.pair(top, first));
    }
    join(top);
    while (unplaced.topInt() != first) {
      join(unplaced.popInt());
    }
    join(unplaced.popInt());
    count++;
  }

  private void join(int node) {
    blocksAt[node]++;
    memberships.add(Links.of(node, size + count));
  }

  /** Whether the graph is connected, and has no cut node. */
  public boolean areOne() {
    return parts == 1 && count <= 1;
  }

  boolean isCut(int node) {
    return blocksAt[node] > 1;
  }
}
