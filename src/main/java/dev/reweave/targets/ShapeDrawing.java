package dev.reweave.targets;

import dev.reweave.refusal.ErrorCode;
import dev.reweave.refusal.Refusal;
import dev.reweave.rules.Budget;
import dev.reweave.rules.OverlayRules;
import dev.reweave.targets.wiring.RelayPlacement;
import dev.reweave.targets.wiring.Swaps;
import dev.reweave.topology.Links;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Random;
import java.util.stream.IntStream;

/** Draws the links of one shape over nodes in given positions. No shape has parallel links. */
final class ShapeDrawing {
  private final int[] nodes;
  private final int size;
  private final boolean directed;
  private final Budget budget;
  private final OverlayRules rules;
  private final LongArrayList links = new LongArrayList();

  /** The nodes whose positions the user has given. */
  private BitSet placed;

  /** How many of the links are final. */
  private int finished;

  ShapeDrawing(int[] nodes, BitSet placed, OverlayRules rules, boolean directed, Budget budget) {
    this.placed = placed;
    this.rules = rules;
    this.nodes = nodes;
    this.size = nodes.length;
    this.directed = directed;
    this.budget = budget;
  }

  void ring() {
    reserve(size);
    for (int at = 0; at < size; at++) {
      link(at, (at + 1) % size);
    }
  }

  void tree(int children) {
    reserve(size - 1L);
    for (int at = 1; at < size; at++) {
      link((at - 1) / children, at);
    }
  }

  /** A full mesh of the first nodes, and each other node linked to some of them in turn. */
  void hubs(int hubCount, int hubsPerLeaf) {
    reserve(
        hubCount * (hubCount - 1L) / (directed ? 1 : 2) + (long) (size - hubCount) * hubsPerLeaf);
    for (int hub = 0; hub < hubCount; hub++) {
      for (int other = directed ? 0 : hub; other < hubCount; other++) {
        link(hub, other);
      }
    }
    for (int leaf = hubCount; leaf < size; leaf++) {
      for (int turn = 0; turn < hubsPerLeaf; turn++) {
        link((leaf + turn) % hubCount, leaf);
      }
    }
  }

  void hypercube() {
    reserve(IntStream.range(0, size).mapToLong(Integer::bitCount).sum());
    for (int at = 0; at < size; at++) {
      for (int bits = at; bits != 0; bits &= bits - 1) {
        link(at ^ Integer.lowestOneBit(bits), at);
      }
    }
  }

  void chord() {
    reserve((long) size * (32 - Integer.numberOfLeadingZeros(size - 1)));
    for (int at = 0; at < size; at++) {
      for (int finger = 1; finger < size; finger *= 2) {
        link(at, (at + finger) % size);
      }
    }
  }

  /** A union of random rings, which is an expander with high probability. */
  void expander(int rings, long seed) {
    Random random = new Random(seed);
    reserve((long) rings * size);
    for (int drawn = 0; drawn < rings; drawn++) {
      budget.checkpoint();
      ring();
      placeRelays();
      placed = new BitSet();
      IntArrays.shuffle(nodes, random);
    }
  }

  long[] links() {
    placeRelays();
    return Links.distinct(links.longStream().sorted().toArray());
  }

  private void placeRelays() {
    if (rules.forbidsAny()) {
      long[] latest = links.subList(finished, links.size()).toLongArray();
      links.size(finished);
      Arrays.stream(
              Swaps.avoidingObstacles(
                  size,
                  RelayPlacement.of(size, latest, placed, rules.byReachAlone()),
                  placed,
                  rules))
          .forEach(link -> links.add(Links.key(directed, Links.tail(link), Links.head(link))));
      finished = links.size();
    }
  }

  private void reserve(long count) {
    requireRoom(size, count, budget);
  }

  static void requireRoom(int size, long count, Budget budget) {
    if (count > budget.maxLinks()) {
      throw new Refusal(
          ErrorCode.TOO_LARGE,
          "On %d nodes this shape has up to %d links, and limits and heap allow %d. Choose a sparser shape."
              .formatted(size, count, budget.maxLinks()));
    }
    budget.reserve(count);
  }

  private void link(int from, int to) {
    if (from != to) {
      links.add(Links.key(directed, nodes[from], nodes[to]));
    }
  }
}
