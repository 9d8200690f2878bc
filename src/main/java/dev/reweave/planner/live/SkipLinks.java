package dev.reweave.planner.live;

import dev.reweave.rules.OverlayRules;
import dev.reweave.topology.Adjacency;
import dev.reweave.topology.Links;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;

/**
 * Temporary links that shorten a long graph: skip lists over a depth-first order, in which each
 * level spans a few links of the last. Levels are staggered, so that no node carries them all.
 */
final class SkipLinks {
  /** Room that each end keeps for links on their way through. */
  private static final int RESERVE = 4;

  /**
   * How many links of one level a link of the next spans. More makes fewer levels and longer walks.
   */
  private static final int STRIDE = 4;

  /** At most every second node starts a link of one level. */
  private static final int MIN_GAP = 2;

  private SkipLinks() {}

  /** Level by level, shortest first. Each link points along the order. */
  static List<long[]> levels(Half half, int lanes) {
    if (lanes == 0) {
      return List.of();
    }
    OverlayRules rules = half.constraints().rules();
    int[] order =
        Arrays.stream(depthFirstOrder(half)).filter(node -> !rules.isOutboundOnly(node)).toArray();
    int[] degrees =
        Links.degrees(half.nodeCount(), Links.concat(half.base().links(), half.links()));
    IntPredicate hasRoom =
        node ->
            degrees[node] + RESERVE < half.constraints().limitOf(node)
                && !half.transit().clings(node);
    List<long[]> levels = new ArrayList<>();
    for (long span = STRIDE; span < order.length; span *= STRIDE) {
      LongArrayList links = new LongArrayList();
      int gap = (int) Math.max(MIN_GAP, span / lanes);
      for (int at = levels.size() % gap; at + span < order.length; at += gap) {
        int tail = order[at];
        int head = order[at + (int) span];
        if (hasRoom.test(tail) && hasRoom.test(head) && half.transit().suits(tail, head)) {
          links.add(Links.of(tail, head));
          degrees[tail]++;
          degrees[head]++;
        }
      }
      levels.add(links.toLongArray());
    }
    return levels;
  }

  private static int[] depthFirstOrder(Half half) {
    Adjacency graph = new Adjacency(half.nodeCount(), half.base().links());
    boolean[] seen = new boolean[half.nodeCount()];
    IntArrayList order = new IntArrayList();
    IntArrayList stack = IntArrayList.of(0);
    while (!stack.isEmpty()) {
      int node = stack.popInt();
      if (!seen[node]) {
        seen[node] = true;
        order.add(node);
        graph.neighbours(node).filter(next -> !seen[next]).forEach(stack::push);
      }
    }
    return order.toIntArray();
  }
}
