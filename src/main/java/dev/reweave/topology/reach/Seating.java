package dev.reweave.topology.reach;

import dev.reweave.topology.Adjacency;
import dev.reweave.topology.ErrorCode;
import dev.reweave.topology.Links;
import dev.reweave.topology.Refusal;
import it.unimi.dsi.fastutil.longs.LongHeapPriorityQueue;
import it.unimi.dsi.fastutil.longs.LongPriorityQueue;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Has the nodes of a drawn shape change seats, so that each outbound-only one sits between relays.
 * It always takes the seat that uses up the fewest free ones beside it. That finds the most seats
 * on a ring or a tree, and may miss some on other shapes. It takes O(m log m) time.
 */
public final class Seating {
  private static final int EMPTY = -1;

  private final Linkability linkability;
  private final BitSet pinned;
  private final Adjacency graph;
  private final int size;

  /** A seat has the id of the node that was drawn there. */
  private final BitSet forOutbound = new BitSet();

  private final BitSet forRelays = new BitSet();
  private final int[] freeBeside;
  private final LongPriorityQueue cheapest = new LongHeapPriorityQueue();

  private Seating(int size, long[] links, BitSet pinned, Linkability linkability) {
    this.size = size;
    this.pinned = pinned;
    this.linkability = linkability;
    graph = new Adjacency(size, links);
    freeBeside = IntStream.range(0, size).map(graph::degree).toArray();
  }

  /**
   * The same shape, with no link that cannot exist, except between pinned nodes.
   *
   * @param pinned the nodes that keep their seats
   * @throws Refusal if no such seating is found
   */
  public static long[] of(int size, long[] links, BitSet pinned, Linkability linkability) {
    if (Arrays.stream(links).allMatch(linkability::allows) || pinned.cardinality() == size) {
      return links;
    }
    Seating seating = new Seating(size, links, pinned, linkability);
    seating.chooseSeats();
    int[] nodeAt = seating.fillSeats();
    return Arrays.stream(links)
        .map(link -> Links.of(nodeAt[Links.tail(link)], nodeAt[Links.head(link)]))
        .toArray();
  }

  private void chooseSeats() {
    pinned.stream().filter(linkability::isOutboundOnly).forEach(this::take);
    movable(seat -> true).forEach(this::offer);
    long wanted = movable(linkability::isOutboundOnly).count();
    for (long found = 0; found < wanted; ) {
      if (cheapest.isEmpty()) {
        throw unlinkable(
            "No two outbound-only members can be linked. This shape was found to have room for %d of them, and %d need a place."
                .formatted(found, wanted));
      }
      int seat = (int) cheapest.dequeueLong();
      if (isFree(seat) && graph.neighbours(seat).allMatch(this::mayHoldRelay)) {
        take(seat);
        found++;
      }
    }
    long needed = movable(forRelays::get).count();
    long relays = movable(linkability::linksWithAll).count();
    if (needed > relays) {
      throw unlinkable(
          "In this shape %d members would be linked to outbound-only ones, and only %d are known to run a release that keeps their connections. Upgrade more agents."
              .formatted(needed, relays));
    }
  }

  private void take(int seat) {
    forOutbound.set(seat);
    for (int next : graph.neighbours(seat).toArray()) {
      if (isFree(next)) {
        forRelays.set(next);
        for (int beyond : graph.neighbours(next).toArray()) {
          freeBeside[beyond]--;
          offer(beyond);
        }
      }
    }
  }

  /** A seat's price only falls, so its latest offer comes out first. */
  private void offer(int seat) {
    if (isFree(seat) && !pinned.get(seat)) {
      cheapest.enqueue((long) freeBeside[seat] << Integer.SIZE | seat);
    }
  }

  private boolean isFree(int seat) {
    return !forOutbound.get(seat) && !forRelays.get(seat);
  }

  private boolean mayHoldRelay(int seat) {
    return !pinned.get(seat) || linkability.linksWithAll(seat);
  }

  private int[] fillSeats() {
    int[] nodeAt = IntStream.range(0, size).map(seat -> pinned.get(seat) ? seat : EMPTY).toArray();
    BitSet seated = (BitSet) pinned.clone();
    fill(nodeAt, seated, forOutbound::get, linkability::isOutboundOnly);
    fill(nodeAt, seated, forRelays::get, linkability::linksWithAll);
    fill(nodeAt, seated, seat -> true, node -> true);
    return nodeAt;
  }

  /** A node that suits the seat where it was drawn stays there. */
  private void fill(int[] nodeAt, BitSet seated, IntPredicate seats, IntPredicate suits) {
    int[] open = movable(seats).filter(seat -> nodeAt[seat] == EMPTY).toArray();
    for (int seat : open) {
      if (suits.test(seat) && !seated.get(seat)) {
        nodeAt[seat] = seat;
        seated.set(seat);
      }
    }
    Deque<Integer> standing =
        new ArrayDeque<>(movable(suits).filter(node -> !seated.get(node)).boxed().toList());
    for (int seat : open) {
      if (nodeAt[seat] == EMPTY) {
        nodeAt[seat] = standing.remove();
        seated.set(nodeAt[seat]);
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
