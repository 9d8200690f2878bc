package dev.reweave.planner.live;

import dev.reweave.topology.Links;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.PriorityQueue;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Walks a link past obstacles. Each pair of nodes on which its two ends stand is a link for a
 * moment, so this searches over such pairs and not over nodes.
 */
final class DetourSearch {
  /** The pairs that one search may visit. */
  private static final int MOST_PAIRS = 100_000;

  /** A node without room is passed only if the way around it is this much longer. */
  private static final int HOPS_FOR_FULL_NODE = 16;

  /** The link ends looked at so far, which is the measure of work. */
  long scanned;

  private final GrowthGraph graph;
  private final byte[] tolls;
  private final Transit transit;
  private final boolean directed;

  /** Where the two ends stand, and the slot by which one of them has come there. */
  private record Visit(
      int low, int high, int cost, int estimate, @Nullable Visit before, int slot) {}

  DetourSearch(GrowthGraph graph, byte[] tolls, Transit transit, boolean directed) {
    this.graph = graph;
    this.tolls = tolls;
    this.transit = transit;
    this.directed = directed;
  }

  /**
   * Changes which end makes each move inward until every pair on the way suits, and tells whether
   * that is possible. It keeps the given moves for as long as it can.
   */
  boolean steer(Path path, boolean[] startMoves) {
    int[] nodes = path.nodes();
    if (!IntStream.range(0, path.hops()).allMatch(hop -> mayCarry(nodes[hop], nodes[hop + 1]))) {
      return false;
    }
    LongSet seen = new LongOpenHashSet();
    int[] tries = new int[startMoves.length + 1];
    int low = 0;
    int move = 0;
    while (move < startMoves.length) {
      if (tries[move] == 2) {
        tries[move] = 0;
        startMoves[move] = !startMoves[move];
        if (--move < 0) {
          return false;
        }
        low -= startMoves[move] ? 1 : 0;
      } else {
        startMoves[move] ^= tries[move]++ == 1;
        int next = low + (startMoves[move] ? 1 : 0);
        if (suits(nodes[next], nodes[path.hops() - (move + 1 - next)])
            && seen.add(Links.of(move, next))) {
          low = next;
          move++;
        }
      }
    }
    return true;
  }

  /** An A* search for a way of at most so many hops that {@link #steer} can pass. */
  @Nullable Path find(int from, int to, int mostHops) {
    int[] fromStart = hopsFrom(from);
    int[] fromEnd = hopsFrom(to);
    PriorityQueue<Visit> open =
        new PriorityQueue<>(
            Comparator.comparingInt(Visit::estimate).thenComparingInt(visit -> -visit.cost));
    LongSet seen = new LongOpenHashSet();
    for (Visit visit = new Visit(from, to, 0, 0, null, -1);
        visit != null && visit.estimate <= mostHops && seen.size() < MOST_PAIRS;
        visit = open.poll()) {
      for (boolean atStart : new boolean[] {true, false}) {
        int mover = atStart ? visit.low : visit.high;
        int other = atStart ? visit.high : visit.low;
        scanned += graph.degree(mover);
        for (int slot = graph.start(mover); slot < graph.end(mover); slot++) {
          int next = graph.neighbour(slot);
          if (next == other && atStart && mayCarry(mover, next)) {
            return pathOf(visit, slot);
          }
          int low = atStart ? next : other;
          int high = atStart ? other : next;
          if (suits(low, high) && mayCarry(mover, next) && seen.add(Links.of(low, high))) {
            int cost = visit.cost + (tolls[next] == PathSearch.FULL ? HOPS_FOR_FULL_NODE : 1);
            int left =
                Math.max(
                    1, Math.max(fromEnd[low] - fromEnd[high], fromStart[high] - fromStart[low]));
            open.add(new Visit(low, high, cost, cost + left, visit, slot));
          }
        }
      }
    }
    return null;
  }

  private Path pathOf(Visit last, int middleSlot) {
    Deque<Integer> nodes = new ArrayDeque<>(List.of(last.low, last.high));
    Deque<Boolean> pointsOn = new ArrayDeque<>(List.of(graph.isOutward(middleSlot)));
    int ready = graph.readyRound(middleSlot);
    for (Visit visit = last; visit.before != null; visit = visit.before) {
      if (visit.before.low != visit.low) {
        nodes.addFirst(visit.before.low);
        pointsOn.addFirst(graph.isOutward(visit.slot));
      } else {
        nodes.addLast(visit.before.high);
        pointsOn.addLast(!graph.isOutward(visit.slot));
      }
      ready = Math.max(ready, graph.readyRound(visit.slot));
    }
    boolean[] hops = new boolean[pointsOn.size()];
    IntStream.range(0, hops.length).forEach(hop -> hops[hop] = pointsOn.removeFirst());
    return new Path(
        new IntArrayList(nodes).toIntArray(), hops, ready, PathSearch.HOP * hops.length);
  }

  private boolean suits(int one, int other) {
    return one != other && transit.suits(one, other);
  }

  /** With direction a carrier may have to be copied. */
  private boolean mayCarry(int one, int other) {
    return !directed || transit.mayCopy(one, other);
  }

  private int[] hopsFrom(int origin) {
    int[] hops = new int[tolls.length];
    Arrays.fill(hops, -1);
    hops[origin] = 0;
    IntArrayList queue = IntArrayList.of(origin);
    for (int at = 0; at < queue.size(); at++) {
      int node = queue.getInt(at);
      scanned += graph.degree(node);
      for (int slot = graph.start(node); slot < graph.end(node); slot++) {
        if (hops[graph.neighbour(slot)] < 0) {
          hops[graph.neighbour(slot)] = hops[node] + 1;
          queue.add(graph.neighbour(slot));
        }
      }
    }
    return hops;
  }
}
