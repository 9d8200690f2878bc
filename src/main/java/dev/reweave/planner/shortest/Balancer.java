package dev.reweave.planner.shortest;

import dev.reweave.planner.Monitor;
import dev.reweave.topology.Adjacency;
import dev.reweave.topology.Links;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Charges each link to one of its ends so that little load is left above zero: greedily first, then
 * by a bounded number of Dinic phases that flip paths from overloaded nodes to underloaded ones.
 */
final class Balancer {
  private static final int MAX_PHASES = 12;

  /**
   * Link ends to look at over all phases. At a million nodes, later phases save a step in a
   * thousand.
   */
  private static final int MAX_WORK = 8_000_000;

  private static final int UNREACHED = -1;

  private final long[] links;
  private final int[] load;
  private final int[] charged;
  private final Adjacency graph;

  private Balancer(long[] links, int[] load) {
    this.links = links;
    this.load = load;
    charged = new int[links.length];
    graph = new Adjacency(load.length, links);
  }

  /** The end that each link is charged to. Adds the charges to the loads. */
  static int[] charge(long[] links, int[] load, Monitor monitor) {
    Balancer balancer = new Balancer(links, load);
    balancer.chargeGreedily();
    int phases = Math.min(MAX_PHASES, 1 + MAX_WORK / (1 + 2 * links.length));
    for (int phase = 0; phase < phases && balancer.flipPaths(balancer.levels()); phase++) {
      monitor.checkpoint();
    }
    return balancer.charged;
  }

  private void chargeGreedily() {
    int[] undecided = Links.degrees(load.length, links);
    for (int link = 0; link < links.length; link++) {
      int tail = Links.tail(links[link]);
      int head = Links.head(links[link]);
      charged[link] =
          2 * load[tail] + undecided[tail]-- <= 2 * load[head] + undecided[head]-- ? tail : head;
      load[charged[link]]++;
    }
  }

  /** How many flips lead from each node to one that has room. */
  private int[] levels() {
    int[] level = new int[load.length];
    Arrays.setAll(level, node -> load[node] < 0 ? 0 : UNREACHED);
    IntArrayList queue =
        IntArrayList.toList(IntStream.range(0, load.length).filter(node -> load[node] < 0));
    for (int at = 0; at < queue.size(); at++) {
      int node = queue.getInt(at);
      for (int slot = graph.start(node); slot < graph.end(node); slot++) {
        int other = graph.neighbour(slot);
        if (level[other] == UNREACHED && charged[graph.link(slot)] == other) {
          level[other] = level[node] + 1;
          queue.add(other);
        }
      }
    }
    return level;
  }

  private boolean flipPaths(int[] level) {
    int[] nextSlot = IntStream.range(0, load.length).map(graph::start).toArray();
    IntArrayList path = new IntArrayList();
    boolean flipped = false;
    for (int start = 0; start < load.length; start++) {
      int node = start;
      while (load[start] > 0 && level[start] > 0) {
        int slot = nextSlot[node];
        if (load[node] < 0) {
          load[node]++;
          load[start]--;
          path.forEach(link -> charged[link] = Links.otherEnd(links[link], charged[link]));
          path.clear();
          node = start;
          flipped = true;
        } else if (slot == graph.end(node) || level[node] == 0) {
          level[node] = UNREACHED;
          node = path.isEmpty() ? start : charged[path.popInt()];
        } else if (charged[graph.link(slot)] == node
            && level[graph.neighbour(slot)] == level[node] - 1) {
          path.add(graph.link(slot));
          node = graph.neighbour(slot);
        } else {
          nextSlot[node]++;
        }
      }
    }
    return flipped;
  }
}
