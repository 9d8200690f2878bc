package dev.reweave.targets.wiring;

import dev.reweave.topology.Adjacency;
import dev.reweave.topology.Topology;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.OptionalInt;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * Covers the nodes with few paths of present links. A path goes on to the neighbour with the fewest
 * other ways out. When stuck it makes one of Posa's rotations: its end turns back to an earlier
 * neighbour, whose successor is the new end.
 */
public final class PathCover {
  /** The nodes that rotations may move: this many, and as many again for each node as below. */
  private static final long WORK = 20_000_000;

  private static final long WORK_FOR_NODE = 500;

  /** So that a path that cannot grow leaves work for the others. */
  private static final int ROTATIONS_IN_VAIN = 2000;

  private static final int UNPLACED = -1;

  private final Adjacency graph;
  private final int[] order;
  private final int[] place;
  private final int[] waysOut;
  private final Random random = new Random(0);
  private long workLeft;
  private int placed;
  private int pathStart;

  private PathCover(Topology present) {
    int size = present.nodeCount();
    graph = Wiring.graphOf(present);
    order = new int[size];
    place = new int[size];
    Arrays.fill(place, UNPLACED);
    waysOut = IntStream.range(0, size).map(graph::degree).toArray();
    workLeft = WORK + WORK_FOR_NODE * size;
  }

  /** All nodes, one path after another, each in the direction that most of its links have. */
  public static int[] order(Topology present, boolean closed) {
    PathCover cover = new PathCover(present);
    int[] starts = IntStream.range(0, present.nodeCount()).toArray();
    IntArrays.stableSort(
        starts, (one, other) -> cover.graph.degree(one) - cover.graph.degree(other));
    for (int start : starts) {
      if (cover.place[start] == UNPLACED) {
        cover.addPath(start, closed);
        cover.orient(present);
      }
    }
    return cover.order;
  }

  private void addPath(int start, boolean closed) {
    pathStart = placed;
    append(start);
    int inVain = 0;
    while (inVain < 2
        || (workLeft > 0 && inVain < Math.min(ROTATIONS_IN_VAIN, 8L * (placed - pathStart)))) {
      int end = order[placed - 1];
      OptionalInt next =
          graph
              .neighbours(end)
              .filter(node -> place[node] == UNPLACED)
              .reduce((one, other) -> waysOut[other] < waysOut[one] ? other : one);
      if (next.isPresent()) {
        append(next.getAsInt());
        inVain = 0;
      } else if (placed == order.length && (!closed || pathStart > 0 || isBeside(end, order[0]))) {
        return;
      } else {
        // The other end comes first, but only while it has a way out, since turning round is dear.
        boolean turns = waysOut[order[pathStart]] > 0;
        if (turns) {
          reverseFrom(pathStart);
        } else if (workLeft > 0) {
          rotate(end);
        }
        inVain++;
      }
    }
  }

  private void rotate(int end) {
    int[] pivots =
        graph
            .neighbours(end)
            .map(node -> place[node])
            .filter(at -> at >= pathStart && at < placed - 2)
            .toArray();
    workLeft -= graph.degree(end);
    OptionalInt useful = Arrays.stream(pivots).filter(at -> waysOut[order[at + 1]] > 0).max();
    if (useful.isPresent()) {
      reverseFrom(useful.getAsInt() + 1);
    } else {
      boolean otherEnd = pivots.length == 0 || random.nextInt(8) == 0;
      reverseFrom(otherEnd ? pathStart : pivots[random.nextInt(pivots.length)] + 1);
    }
  }

  private boolean isBeside(int one, int other) {
    return graph.neighbours(one).anyMatch(node -> node == other);
  }

  private void append(int node) {
    place[node] = placed;
    order[placed++] = node;
    graph.neighbours(node).forEach(next -> waysOut[next]--);
  }

  private void reverseFrom(int first) {
    IntArrays.reverse(order, first, placed);
    for (int at = first; at < placed; at++) {
      place[order[at]] = at;
    }
    workLeft -= placed - first;
  }

  private void orient(Topology present) {
    int lead =
        IntStream.range(pathStart + 1, placed)
            .map(
                at ->
                    Integer.signum(present.count(order[at - 1], order[at]))
                        - Integer.signum(present.count(order[at], order[at - 1])))
            .sum();
    if (lead < 0) {
      reverseFrom(pathStart);
    }
  }
}
