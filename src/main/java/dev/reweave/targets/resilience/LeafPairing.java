package dev.reweave.targets.resilience;

import dev.reweave.topology.Adjacency;
import dev.reweave.topology.DisjointSets;
import dev.reweave.topology.Links;
import dev.reweave.topology.walk.Forest;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.IntUnaryOperator;

/**
 * The fewest links that leave a connected graph no cut node. By Eswaran and Tarjan that is half of
 * the leaf blocks, or one less than the most parts at one cut node, whichever is more.
 *
 * <p>Seen from the block tree's centroid, no branch has over half of the leaves. So linking each
 * leaf to the one opposite bypasses every other cut node, and it remains to join those branches.
 */
final class LeafPairing {
  private final LongArrayList links = new LongArrayList();

  private LeafPairing() {}

  /** Each leaf block is linked at its member of the lowest cost. */
  static long[] of(Blocks blocks, IntUnaryOperator cost) {
    int size = blocks.size + blocks.count;
    Adjacency tree = new Adjacency(size, blocks.memberships.toLongArray());
    BitSet ends = new BitSet();
    for (int block = blocks.size; block < size; block++) {
      if (tree.neighbours(block).filter(blocks::isCut).count() == 1) {
        ends.set(
            tree.neighbours(block)
                .filter(node -> !blocks.isCut(node))
                .reduce((one, other) -> cost.applyAsInt(other) < cost.applyAsInt(one) ? other : one)
                .orElseThrow());
      }
    }
    IntUnaryOperator weight = node -> ends.get(node) ? 1 : 0;
    Forest first = new Forest(tree, size);
    int centre = first.centroid(0, first.sums(weight));
    Forest rooted = new Forest(tree, size, centre);
    int[] leaves = inOrder(rooted, weight);
    LeafPairing pairing = new LeafPairing();
    for (int at = 0; at < (leaves.length + 1) / 2; at++) {
      pairing.links.add(Links.of(leaves[at], leaves[at + leaves.length / 2]));
    }
    if (centre < blocks.size && blocks.isCut(centre)) {
      pairing.joinBranches(rooted);
    }
    return pairing.links.toLongArray();
  }

  /** So that the leaves of each subtree stand side by side. */
  private static int[] inOrder(Forest tree, IntUnaryOperator weight) {
    int[] sums = tree.sums(weight);
    int[] leaves = new int[sums[tree.order[0]]];
    int[] nextPlace = new int[sums.length];
    for (int node : tree.order) {
      if (tree.parent[node] != Forest.NONE) {
        nextPlace[node] = nextPlace[tree.parent[node]];
        nextPlace[tree.parent[node]] += sums[node];
      }
      if (weight.applyAsInt(node) > 0) {
        leaves[nextPlace[node]++] = node;
      }
    }
    return leaves;
  }

  /** A link that closes a cycle of branches is crossed with one of another group, which is free. */
  private void joinBranches(Forest tree) {
    DisjointSets groups = new DisjointSets(tree.order.length);
    Arrays.stream(tree.order)
        .filter(node -> tree.depth[node] > 1)
        .forEach(node -> groups.union(node, tree.parent[node]));
    BitSet needed = new BitSet();
    for (int at = 0; at < links.size(); at++) {
      needed.set(at, groups.union(Links.tail(links.getLong(at)), Links.head(links.getLong(at))));
    }
    Map<Integer, IntArrayList> byGroup = new LinkedHashMap<>();
    for (int at = 0; at < links.size(); at++) {
      // A group's first link is a needed one, and its spare ones follow.
      IntArrayList own =
          byGroup.computeIfAbsent(
              groups.find(Links.tail(links.getLong(at))), group -> new IntArrayList(1));
      if (own.isEmpty() || !needed.get(at)) {
        own.add(at);
      }
    }
    IntArrayList spare = new IntArrayList();
    int lastEnd = Forest.NONE;
    for (IntArrayList own :
        byGroup.values().stream()
            .sorted(Comparator.comparingInt(group -> -group.size()))
            .toList()) {
      long link = links.getLong(own.getInt(0));
      if (!spare.isEmpty()) {
        long crossed = links.getLong(spare.topInt());
        links.set(spare.popInt(), Links.of(Links.tail(crossed), Links.tail(link)));
        links.set(own.getInt(0), Links.of(Links.head(crossed), Links.head(link)));
      } else if (lastEnd != Forest.NONE) {
        links.add(Links.of(lastEnd, Links.tail(link)));
      }
      lastEnd = Links.head(link);
      spare.addAll(own.subList(1, own.size()));
    }
  }
}
