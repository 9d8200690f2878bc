package dev.reweave.planner.paper;

import dev.reweave.planner.Monitor;
import dev.reweave.planner.model.TimeQueue;
import dev.reweave.topology.Adjacency;
import dev.reweave.topology.Links;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The growth phase of the Goemans-Williamson algorithm, on links of length 1.
 *
 * <p>Every cluster that separates a pair grows a moat at the same speed, and two clusters merge
 * when the moats fill a link between them. Each end of a link waits in its own cluster's queue for
 * a share of the link's slack, on a clock that runs only while that cluster grows (the edge
 * splitting of Hegde, Indyk and Schmidt). So a cluster stops and restarts without touching its
 * whole border. The smaller cluster moves into the larger, for O(m log² m) time and O(m) memory.
 */
final class MoatGrowth {
  private static final double TIGHT = 1e-7;

  private final long[] links;
  private final Adjacency graph;
  private final Adjacency partners;
  private final int[] cluster;
  private final int[] nextMember;
  private final int[] weight;
  private final int[] openPairs;
  private final int[] version;

  /** The moats around a node are as wide as this plus its cluster's clock. */
  private final double[] offset;

  private final double[] grown;
  private final double[] grownAt;
  private final @Nullable TimeQueue[] borders;
  private final TimeQueue wakeUps = new TimeQueue();
  private final LongArrayList forest = new LongArrayList();
  private int growing;
  private double now;
  private double totalWidth;

  MoatGrowth(int nodeCount, long[] links, Adjacency partners) {
    this.links = links;
    this.partners = partners;
    graph = new Adjacency(nodeCount, links);
    cluster = IntStream.range(0, nodeCount).toArray();
    nextMember = cluster.clone();
    openPairs = IntStream.range(0, nodeCount).map(partners::degree).toArray();
    weight =
        IntStream.range(0, nodeCount)
            .map(node -> 1 + graph.degree(node) + partners.degree(node))
            .toArray();
    version = new int[links.length];
    offset = new double[nodeCount];
    grown = new double[nodeCount];
    grownAt = new double[nodeCount];
    borders = new TimeQueue[nodeCount];
    growing = (int) Arrays.stream(openPairs).filter(open -> open > 0).count();
  }

  /** Grows until every pair is joined, and returns the links that were filled. */
  long[] run(Monitor monitor) {
    mergeAdjacentTerminals(monitor);
    for (int link = 0; growing > 0 && link < links.length; link++) {
      if (cluster[Links.tail(links[link])] != cluster[Links.head(links[link])]) {
        split(link);
      }
    }
    for (int turn = 0; growing > 0; turn++) {
      monitor.checkpoint(turn);
      if (wakeUps.size() == 0) {
        throw new IllegalArgumentException("The graph does not connect every pair");
      }
      double time = wakeUps.firstTime();
      int woken = (int) wakeUps.removeFirst();
      if (dueTime(woken) <= time + TIGHT / 100) {
        advanceTo(time);
        serveFirstLinkEnd(woken);
      }
    }
    return forest.toLongArray();
  }

  /** The width of all moats: a feasible dual solution, so no Steiner forest has fewer links. */
  double totalWidth() {
    return totalWidth;
  }

  /** Nothing happens before time 1/2, when all these fill at once; dense inputs end here. */
  private void mergeAdjacentTerminals(Monitor monitor) {
    advanceTo(0.5);
    for (int link = 0; link < links.length; link++) {
      monitor.checkpoint(link);
      int tail = Links.tail(links[link]);
      int head = Links.head(links[link]);
      if (partners.degree(tail) > 0
          && partners.degree(head) > 0
          && cluster[tail] != cluster[head]) {
        merge(tail, head);
      }
    }
  }

  private void serveFirstLinkEnd(int woken) {
    long entry = border(woken).removeFirst();
    int link = Links.head(entry);
    int tail = Links.tail(links[link]);
    int head = Links.head(links[link]);
    if (Links.tail(entry) == version[link] && cluster[tail] != cluster[head]) {
      if (slack(link) > TIGHT) {
        split(link);
      } else {
        int reached = cluster[tail] == woken ? head : tail;
        boolean fresh = isUntouched(reached);
        merge(tail, head);
        for (int slot = graph.start(reached); fresh && slot < graph.end(reached); slot++) {
          if (cluster[graph.neighbour(slot)] != cluster[reached]) {
            split(graph.link(slot));
          }
        }
      }
    }
    schedule(cluster[woken]);
  }

  private void split(int link) {
    int tail = Links.tail(links[link]);
    int head = Links.head(links[link]);
    double slack = Math.max(0, slack(link));
    double tailPart =
        isGrowing(cluster[tail]) == isGrowing(cluster[head])
                && !isUntouched(tail)
                && !isUntouched(head)
            ? 0.5
            : isGrowing(cluster[tail]) || isUntouched(head) ? 1 : 0;
    long entry = Links.of(++version[link], link);
    enqueue(tail, slack * tailPart, entry);
    enqueue(head, slack * (1 - tailPart), entry);
  }

  private void enqueue(int node, double share, long entry) {
    if (!isUntouched(node)) {
      TimeQueue border = border(cluster[node]);
      double due = clock(cluster[node]) + share;
      boolean first = border.size() == 0 || due < border.firstTime();
      border.add(due, entry);
      if (first) {
        schedule(cluster[node]);
      }
    }
  }

  private void merge(int one, int other) {
    forest.add(Links.of(one, other));
    int large = weight[cluster[one]] >= weight[cluster[other]] ? cluster[one] : cluster[other];
    int small = cluster[one] ^ cluster[other] ^ large;
    double shift = clock(small) - clock(large);
    grown[large] = clock(large);
    grownAt[large] = now;
    growing -= (isGrowing(large) ? 1 : 0) + (isGrowing(small) ? 1 : 0);
    int member = small;
    do {
      for (int slot = partners.start(member); slot < partners.end(member); slot++) {
        openPairs[large] -= cluster[partners.neighbour(slot)] == large ? 2 : 0;
      }
      member = nextMember[member];
    } while (member != small);
    do {
      cluster[member] = large;
      offset[member] += shift;
      member = nextMember[member];
    } while (member != small);
    IntArrays.swap(nextMember, large, small);
    weight[large] += weight[small];
    openPairs[large] += openPairs[small];
    openPairs[small] = 0;
    growing += isGrowing(large) ? 1 : 0;
    TimeQueue moved = borders[small];
    if (moved != null) {
      border(large).addAll(moved, -shift);
      borders[small] = null;
    }
  }

  private void advanceTo(double time) {
    totalWidth += growing * Math.max(0, time - now);
    now = Math.max(now, time);
  }

  private void schedule(int id) {
    double due = dueTime(id);
    if (Double.isFinite(due)) {
      wakeUps.add(due, id);
    }
  }

  private double dueTime(int id) {
    TimeQueue border = borders[id];
    return isGrowing(id) && border != null && border.size() > 0
        ? now + Math.max(0, border.firstTime() - clock(id))
        : Double.POSITIVE_INFINITY;
  }

  private TimeQueue border(int id) {
    TimeQueue border = borders[id];
    if (border == null) {
      border = new TimeQueue();
      borders[id] = border;
    }
    return border;
  }

  private double slack(int link) {
    return 1 - width(Links.tail(links[link])) - width(Links.head(links[link]));
  }

  private double width(int node) {
    return offset[node] + clock(cluster[node]);
  }

  private double clock(int id) {
    return grown[id] + (isGrowing(id) ? now - grownAt[id] : 0);
  }

  private boolean isGrowing(int id) {
    return openPairs[id] > 0;
  }

  /** Such a node has no moat yet, and needs no queue until a cluster reaches it. */
  private boolean isUntouched(int node) {
    return nextMember[node] == node && partners.degree(node) == 0;
  }
}
