package dev.reweave.planner.shortest;

import dev.reweave.planner.model.RootedForest;
import dev.reweave.planner.model.TimeQueue;
import dev.reweave.topology.Adjacency;
import dev.reweave.topology.Links;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A cheap tree that joins some nodes to a hub, by the shortest-path heuristic of Takahashi and
 * Matsuyama. A link's price is the extra steps that it takes to pass a spoke across it: none if the
 * link has to go anyway.
 */
final class SpokeTree {
  final RootedForest tree;

  private final int[] arrivalLink;
  private final int excessCount;

  /** Spans the links that exist before the rewiring. */
  SpokeTree(Rewiring work, int hub, boolean[] terminal) {
    int nodeCount = terminal.length;
    long[] links = Links.concat(work.excess(), work.kept());
    Adjacency graph = new Adjacency(nodeCount, links);
    excessCount = work.excess().length;
    arrivalLink = new int[nodeCount];
    int[] distance = new int[nodeCount];
    Arrays.fill(distance, Integer.MAX_VALUE);
    boolean[] inTree = new boolean[nodeCount];
    inTree[hub] = true;
    distance[hub] = 0;
    long wanted =
        IntStream.range(0, nodeCount).filter(node -> terminal[node] && node != hub).count();
    LongArrayList chosen = new LongArrayList();
    TimeQueue queue = new TimeQueue();
    queue.add(0, hub);
    for (int turn = 0; wanted > 0; turn++) {
      work.instance().monitor.checkpoint(turn);
      double reached = queue.firstTime();
      int node = (int) queue.removeFirst();
      if (reached > distance[node]) {
        continue;
      }
      for (int at = node;
          terminal[node] && !inTree[at];
          at = Links.otherEnd(links[arrivalLink[at]], at)) {
        inTree[at] = true;
        distance[at] = 0;
        wanted -= terminal[at] ? 1 : 0;
        chosen.add(links[arrivalLink[at]]);
        if (at != node) {
          queue.add(0, at);
        }
      }
      for (int slot = graph.start(node); slot < graph.end(node); slot++) {
        int next = graph.neighbour(slot);
        int link = graph.link(slot);
        int through =
            node == hub
                ? 0
                : distance[node] + price(work, link < excessCount, Links.tail(links[link]) == node);
        if (through < distance[next]) {
          distance[next] = through;
          arrivalLink[next] = link;
          queue.add(through, next);
        }
      }
    }
    tree = new RootedForest(nodeCount, chosen.toLongArray(), hub);
  }

  /** The index among the excess links of the link to a node's parent, or -1 if that link stays. */
  int excessAbove(int node) {
    return arrivalLink[node] < excessCount ? arrivalLink[node] : -1;
  }

  private static int price(Rewiring work, boolean excess, boolean outward) {
    boolean directed = work.instance().directed;
    if (excess) {
      return directed && !outward ? 1 : 0;
    }
    return directed && outward == work.backwards() ? 3 : 1;
  }
}
