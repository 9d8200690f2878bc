package dev.reweave.targets.wiring;

import dev.reweave.rules.OverlayRules;
import dev.reweave.topology.Adjacency;
import dev.reweave.topology.Links;
import dev.reweave.topology.Topology;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.BitSet;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A topology's pairs of neighbours while a target changes them, within each node's limit. */
public final class Wiring {
  /** Up to this degree, a search of a node's list is quick enough. */
  private static final int LONGEST_LIST = 64;

  /**
   * The matrix of so many nodes takes 50 MB. On more, the limit on links keeps most lists short.
   */
  private static final int MOST_IN_MATRIX = 20_000;

  private final Topology present;

  /** A bit for each ordered pair, from the time that two nodes with long lists meet. */
  private @Nullable BitSet matrix;

  private final OverlayRules rules;
  private final boolean keepsParallels;
  private final int[][] neighbours;
  private final int[] degrees;

  /** How many more links each node may get; below 0 if it has too many. */
  private final int[] room;

  /** Parallel links that are kept take up room. */
  public Wiring(Topology present, OverlayRules rules, int maxDegree, boolean keepsParallels) {
    this.present = present;
    this.rules = rules;
    this.keepsParallels = keepsParallels;
    int size = present.nodeCount();
    Adjacency graph = graphOf(present);
    neighbours =
        IntStream.range(0, size)
            .mapToObj(node -> graph.neighbours(node).toArray())
            .toArray(int[][]::new);
    degrees = IntStream.range(0, size).map(graph::degree).toArray();
    int[] taken = keepsParallels ? present.degrees() : degrees;
    room =
        IntStream.range(0, size)
            .map(node -> Math.min(maxDegree, rules.limitOf(node)) - taken[node])
            .toArray();
  }

  /** Each pair of neighbours once. */
  public static Adjacency graphOf(Topology topology) {
    return new Adjacency(topology.nodeCount(), Links.distinct(topology.undirected().links()));
  }

  public int size() {
    return degrees.length;
  }

  public int degree(int node) {
    return degrees[node];
  }

  public int neighbour(int node, int at) {
    return neighbours[node][at];
  }

  public int room(int node) {
    return room[node];
  }

  public boolean has(int one, int other) {
    if (Math.min(degrees[one], degrees[other]) > LONGEST_LIST && size() <= MOST_IN_MATRIX) {
      return matrix().get(one * size() + other);
    }
    return degrees[one] <= degrees[other] ? placeOf(one, other) >= 0 : placeOf(other, one) >= 0;
  }

  /** Whether a new link could join the two, if they had the room. */
  public boolean suits(int one, int other) {
    return one != other && rules.allows(one, other) && !has(one, other);
  }

  public boolean isBarred(int one, int other) {
    return rules.isBarred(Links.of(one, other));
  }

  /** Links the two unless that cannot be, and tells whether it did. */
  public boolean link(int one, int other) {
    if (room[one] <= 0 || room[other] <= 0 || !suits(one, other)) {
      return false;
    }
    addEnd(one, other);
    addEnd(other, one);
    return true;
  }

  public void unlink(int one, int other) {
    removeEnd(one, other);
    removeEnd(other, one);
  }

  /** Each node above its limit loses its links to the neighbours that have the most others. */
  public void trim() {
    for (int node = 0; node < size(); node++) {
      if (room[node] < 0) {
        // The sorted order is kept as the list shrinks from its end, where the search starts.
        IntArrays.stableSort(
            neighbours[node], 0, degrees[node], (one, other) -> degrees[one] - degrees[other]);
        while (room[node] < 0) {
          unlink(node, neighbours[node][degrees[node] - 1]);
        }
      }
    }
  }

  /**
   * Links the nodes that lack neighbours to each other, at random.
   *
   * @param lacks how many more a node should get, as it then stands
   * @param memory how many unpaired nodes each one is tried with
   */
  public void pairUp(IntUnaryOperator lacks, int memory, Random random) {
    int[] ends =
        IntStream.range(0, size())
            .flatMap(node -> IntStream.range(0, lacks.applyAsInt(node)).map(end -> node))
            .toArray();
    IntArrayList unpaired = new IntArrayList();
    for (int node : IntArrays.shuffle(ends, random)) {
      int oldest = Math.max(0, unpaired.size() - memory);
      int at = unpaired.size() - 1;
      while (at >= oldest && !link(node, unpaired.getInt(at))) {
        at--;
      }
      if (at >= oldest) {
        unpaired.removeInt(at);
      } else {
        unpaired.add(node);
      }
    }
  }

  /** Sorted, and each with its lower end first. */
  public long[] pairs() {
    LongArrayList pairs = new LongArrayList();
    for (int node = 0; node < size(); node++) {
      for (int at = 0; at < degrees[node]; at++) {
        if (node < neighbours[node][at]) {
          pairs.add(Links.of(node, neighbours[node][at]));
        }
      }
    }
    return pairs.longStream().sorted().toArray();
  }

  public Topology toTopology() {
    return keeping(present, pairs(), keepsParallels);
  }

  /** The topology of some pairs, in which a pair that is linked at present keeps its direction. */
  public static Topology keeping(Topology present, long[] pairs, boolean keepsParallels) {
    LongArrayList links = new LongArrayList();
    for (long pair : pairs) {
      int forth = present.count(Links.tail(pair), Links.head(pair));
      int back = present.directed() ? present.count(Links.head(pair), Links.tail(pair)) : 0;
      for (int copy = 0; copy < (keepsParallels ? Math.max(1, forth + back) : 1); copy++) {
        links.add(copy < forth || back == 0 ? pair : Links.reversed(pair));
      }
    }
    return present.withLinks(links.toLongArray());
  }

  private BitSet matrix() {
    if (matrix == null) {
      matrix = new BitSet(size() * size());
      for (int node = 0; node < size(); node++) {
        for (int at = 0; at < degrees[node]; at++) {
          matrix.set(node * size() + neighbours[node][at]);
        }
      }
    }
    return matrix;
  }

  private void addEnd(int node, int other) {
    if (matrix != null) {
      matrix.set(node * size() + other);
    }
    neighbours[node] = IntArrays.grow(neighbours[node], degrees[node] + 1);
    neighbours[node][degrees[node]++] = other;
    room[node]--;
  }

  private void removeEnd(int node, int other) {
    if (matrix != null) {
      matrix.flip(node * size() + other);
    }
    int place = placeOf(node, other);
    neighbours[node][place] = neighbours[node][--degrees[node]];
    room[node]++;
  }

  private int placeOf(int node, int other) {
    int at = degrees[node] - 1;
    while (at >= 0 && neighbours[node][at] != other) {
      at--;
    }
    return at;
  }
}
