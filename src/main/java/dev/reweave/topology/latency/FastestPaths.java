package dev.reweave.topology.latency;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntPredicate;

/**
 * Finds the weights of the fastest paths from one source, and repairs them after a change. A repair
 * looks only at the nodes whose paths the change touches, as Ramalingam and Reps's does. Nodes wait
 * in a plain queue, which on sparse graphs is faster than Dijkstra's heap.
 */
public final class FastestPaths {
  /** The weight of a node that no path reaches. */
  public static final int UNREACHED = 1 << 30;

  private final WeightedGraph graph;
  private final int[] queue;
  private final boolean[] queued;
  private final BitSet deadEnds = new BitSet();
  private int head;
  private int tail;

  /** Pairs of a node and its earlier weight, since the last {@link #forget}. */
  private int[] log = new int[1024];

  private int logged;
  private long change;
  private long work;

  public FastestPaths(WeightedGraph graph) {
    this(graph, node -> true);
  }

  /** No path leads through a node that does not forward. Only {@link #from} minds that. */
  FastestPaths(WeightedGraph graph, IntPredicate forwards) {
    for (int node = 0; node < graph.size(); node++) {
      if (!forwards.test(node)) {
        deadEnds.set(node);
      }
    }
    this.graph = graph;
    queue = new int[2 * Integer.highestOneBit(Math.max(1, graph.size()))];
    queued = new boolean[graph.size()];
  }

  /** Fills the array, and returns its sum. */
  public long from(int source, int[] weights) {
    Arrays.fill(weights, UNREACHED);
    change = (long) UNREACHED * weights.length;
    lower(weights, source, 0);
    // A node that seems to be queued never is.
    deadEnds.stream().forEach(node -> queued[node] = true);

    propagate(weights);
    deadEnds.stream().forEach(node -> queued[node] = false);
    forget();
    return change;
  }

  /** The graph has had the change already. Returns by how much the sum of the weights has grown. */
  public long repair(int[] weights, LinkMove made) {
    change = 0;
    int first = logged;
    int[] removed = made.removed.elements();
    for (int at = 0; at < made.removed.size(); at += 3) {
      int difference = weights[removed[at]] - weights[removed[at + 1]];
      if (Math.abs(difference) == removed[at + 2]) {
        note(removed[difference > 0 ? at : at + 1], weights);
      }
    }
    int last = invalidateFrom(first, weights);
    for (int at = first; at < last; at += 2) {
      int node = log[at];
      int[] ends = graph.ends[node];
      int best = UNREACHED;
      for (int end = 0; end < graph.used[node]; end += 2) {
        best = Math.min(best, weights[ends[end]] + ends[end + 1]);
      }
      lower(weights, node, best);
    }
    int[] added = made.added.elements();
    for (int at = 0; at < made.added.size(); at += 3) {
      lower(weights, added[at], weights[added[at + 1]] + added[at + 2]);
      lower(weights, added[at + 1], weights[added[at]] + added[at + 2]);
    }
    propagate(weights);
    work += 2 + (last - first);
    return change;
  }

  /** Takes the weights from the logged nodes, and from all whose paths lead through them. */
  private int invalidateFrom(int first, int[] weights) {
    for (int at = first; at < logged; at += 2) {
      set(weights, log[at], UNREACHED);
    }
    for (int at = first; at < logged; at += 2) {
      int node = log[at];
      int old = log[at + 1];
      int[] ends = graph.ends[node];
      for (int end = 0; end < graph.used[node]; end += 2) {
        if (weights[ends[end]] == old + ends[end + 1] && weights[ends[end]] != UNREACHED) {
          note(ends[end], weights);
          set(weights, ends[end], UNREACHED);
        }
      }
    }
    return logged;
  }

  private void propagate(int[] weights) {
    while (head != tail) {
      int node = queue[head++ & (queue.length - 1)];
      queued[node] = false;
      int[] ends = graph.ends[node];
      int here = weights[node];
      for (int end = graph.used[node] - 2; end >= 0; end -= 2) {
        lower(weights, ends[end], here + ends[end + 1]);
      }
      work += 1 + graph.used[node] / 8;
    }
  }

  private void lower(int[] weights, int node, int weight) {
    if (weight < weights[node]) {
      note(node, weights);
      set(weights, node, weight);
      if (!queued[node]) {
        queued[node] = true;
        queue[tail++ & (queue.length - 1)] = node;
      }
    }
  }

  private void set(int[] weights, int node, int weight) {
    change += weight - weights[node];
    weights[node] = weight;
  }

  private void note(int node, int[] weights) {
    if (logged == log.length) {
      log = Arrays.copyOf(log, 2 * logged);
    }
    log[logged++] = node;
    log[logged++] = weights[node];
  }

  /** A point to which {@link #undo} can go back. */
  public int mark() {
    return logged;
  }

  /** Takes back the repairs since a mark, which must all have been of this array. */
  public void undo(int[] weights, int mark) {
    while (logged > mark) {
      logged -= 2;
      weights[log[logged]] = log[logged + 1];
    }
  }

  public void forget() {
    logged = 0;
  }

  /** The steps taken so far, which stand in for time so that results repeat. */
  public long work() {
    return work;
  }
}
