package dev.reweave.planner.paper;

import dev.reweave.planner.Monitor;
import dev.reweave.planner.model.RootedForest;
import dev.reweave.topology.Adjacency;
import dev.reweave.topology.Links;
import it.unimi.dsi.fastutil.longs.LongArrayList;

/**
 * A forest that joins the two nodes of each pair, with at most twice the fewest links possible:
 * moat growing, and then pruning in linear time. Direction is ignored.
 */
public final class SteinerForest {
  public final long[] links;

  /** No forest that joins the pairs has fewer links. */
  public final int lowerBound;

  public SteinerForest(int nodeCount, long[] graph, long[] pairs, Monitor monitor) {
    Adjacency partners = new Adjacency(nodeCount, pairs);
    MoatGrowth growth = new MoatGrowth(nodeCount, graph, partners);
    links = prune(new RootedForest(nodeCount, growth.run(monitor), 0), partners);
    // The margin is far above the rounding error, so the bound stays proved.
    lowerBound = (int) Math.ceil(growth.totalWidth() * (1 - 1e-6));
  }

  /** Keeps a link if a node below it has a partner outside that subtree's preorder range. */
  private static long[] prune(RootedForest forest, Adjacency partners) {
    int[] position = new int[forest.parent.length];
    for (int at = 0; at < forest.order.length; at++) {
      position[forest.order[at]] = at;
    }
    int[] lowest = position.clone();
    int[] highest = position.clone();
    int[] descendants = new int[position.length];
    LongArrayList needed = new LongArrayList();
    for (int at = forest.order.length - 1; at >= 0; at--) {
      int node = forest.order[at];
      int parent = forest.parent[node];
      if (parent == RootedForest.NONE) {
        continue;
      }
      for (int slot = partners.start(node); slot < partners.end(node); slot++) {
        lowest[node] = Math.min(lowest[node], position[partners.neighbour(slot)]);
        highest[node] = Math.max(highest[node], position[partners.neighbour(slot)]);
      }
      if (lowest[node] < at || highest[node] > at + descendants[node]) {
        needed.add(Links.of(parent, node));
      }
      lowest[parent] = Math.min(lowest[parent], lowest[node]);
      highest[parent] = Math.max(highest[parent], highest[node]);
      descendants[parent] += descendants[node] + 1;
    }
    return needed.toLongArray();
  }
}
