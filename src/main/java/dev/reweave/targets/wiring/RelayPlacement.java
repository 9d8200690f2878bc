package dev.reweave.targets.wiring;

import dev.reweave.refusal.ErrorCode;
import dev.reweave.refusal.Refusal;
import dev.reweave.rules.OverlayRules;
import dev.reweave.topology.Adjacency;
import dev.reweave.topology.Links;
import it.unimi.dsi.fastutil.longs.LongHeapPriorityQueue;
import it.unimi.dsi.fastutil.longs.LongPriorityQueue;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Has the nodes of a drawn shape change positions, so that each outbound-only one sits between
 * relays. It always takes the position that uses up the fewest free ones beside it. That finds the
 * most positions on a ring or a tree, and may miss some on other shapes. It takes O(m log m) time.
 */
public final class RelayPlacement {
  private static final int EMPTY = -1;

  private final OverlayRules rules;
  private final BitSet pinned;
  private final Adjacency graph;
  private final int size;

  /** A position has the id of the node that was drawn there. */
  private final BitSet forOutbound = new BitSet();

  private final BitSet forRelays = new BitSet();
  private final int[] freeBeside;
  private final LongPriorityQueue cheapest = new LongHeapPriorityQueue();

  private RelayPlacement(int size, long[] links, BitSet pinned, OverlayRules rules) {
    this.size = size;
    this.pinned = pinned;
    this.rules = rules;
    graph = new Adjacency(size, links);
    freeBeside = IntStream.range(0, size).map(graph::degree).toArray();
  }

  /**
   * The same shape, with no link that cannot exist, except between pinned nodes.
   *
   * @param pinned the nodes that keep their positions
   * @throws Refusal if no such placement is found
   */
  public static long[] of(int size, long[] links, BitSet pinned, OverlayRules rules) {
    if (Arrays.stream(links).allMatch(rules::allows) || pinned.cardinality() == size) {
      return links;
    }
    RelayPlacement placement = new RelayPlacement(size, links, pinned, rules);
    placement.choosePositions();
    int[] nodeAt = placement.fillPositions();
    return Arrays.stream(links)
        .map(link -> Links.of(nodeAt[Links.tail(link)], nodeAt[Links.head(link)]))
        .toArray();
  }

  private void choosePositions() {
    pinned.stream().filter(rules::isOutboundOnly).forEach(this::take);
    movable(position -> true).forEach(this::offer);
    long wanted = movable(rules::isOutboundOnly).count();
    for (long found = 0; found < wanted; ) {
      if (cheapest.isEmpty()) {
        throw unlinkable(
            "No two outbound-only members can be linked. This shape was found to have room for %d of them, and %d need a place."
                .formatted(found, wanted));
      }
      int position = (int) cheapest.dequeueLong();
      if (isFree(position) && graph.neighbours(position).allMatch(this::mayHoldRelay)) {
        take(position);
        found++;
      }
    }
    long needed = movable(forRelays::get).count();
    long relays = movable(rules::linksWithAll).count();
    if (needed > relays) {
      throw unlinkable(
          "In this shape %d members would be linked to outbound-only ones, and only %d can be."
              .formatted(needed, relays));
    }
  }

  private void take(int position) {
    forOutbound.set(position);
    for (int next : graph.neighbours(position).toArray()) {
      if (isFree(next)) {
        forRelays.set(next);
        for (int beyond : graph.neighbours(next).toArray()) {
          freeBeside[beyond]--;
          offer(beyond);
        }
      }
    }
  }

  /** A position's price only falls, so its latest offer comes out first. */
  private void offer(int position) {
    if (isFree(position) && !pinned.get(position)) {
      cheapest.enqueue((long) freeBeside[position] << Integer.SIZE | position);
    }
  }

  private boolean isFree(int position) {
    return !forOutbound.get(position) && !forRelays.get(position);
  }

  private boolean mayHoldRelay(int position) {
    return !pinned.get(position) || rules.linksWithAll(position);
  }

  private int[] fillPositions() {
    int[] nodeAt =
        IntStream.range(0, size).map(position -> pinned.get(position) ? position : EMPTY).toArray();
    BitSet placed = (BitSet) pinned.clone();
    fill(nodeAt, placed, forOutbound::get, rules::isOutboundOnly);
    fill(nodeAt, placed, forRelays::get, rules::linksWithAll);
    fill(nodeAt, placed, position -> true, node -> true);
    return nodeAt;
  }

  /** A node that suits the position where it was drawn stays there. */
  private void fill(int[] nodeAt, BitSet placed, IntPredicate positions, IntPredicate suits) {
    int[] open = movable(positions).filter(position -> nodeAt[position] == EMPTY).toArray();
    for (int position : open) {
      if (suits.test(position) && !placed.get(position)) {
        nodeAt[position] = position;
        placed.set(position);
      }
    }
    Deque<Integer> standing =
        new ArrayDeque<>(movable(suits).filter(node -> !placed.get(node)).boxed().toList());
    for (int position : open) {
      if (nodeAt[position] == EMPTY) {
        nodeAt[position] = standing.remove();
        placed.set(nodeAt[position]);
      }
    }
  }

  private IntStream movable(IntPredicate kind) {
    return IntStream.range(0, size).filter(node -> !pinned.get(node)).filter(kind);
  }

  private static Refusal unlinkable(String cause) {
    return new Refusal(
        ErrorCode.UNLINKABLE,
        cause + " The shapes 'star' and 'hubs' need the fewest members with an address.");
  }
}
