package dev.reweave.planner.shortest;

import dev.reweave.primitive.Steps;
import dev.reweave.topology.Adjacency;
import dev.reweave.topology.Links;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Gather and scatter: each excess link is delegated to one hub, where it is a spoke, and each
 * missing link is a spoke that the hub delegates out. The links that change are their own
 * scaffolding.
 *
 * <p>Without direction that is one step for each excess and each missing link, one for each staying
 * link in the two {@link SpokeTree}s, and one for each spoke that no missing link uses up. It takes
 * near-linear time, and gives the hub a link to every node that changes.
 */
final class HubRouter {
  private static final int DONE = -1;

  /** As long as a search takes to look at so many link ends, for each node and link. */
  private static final int WORK_PER_ELEMENT = 12;

  private final Rewiring work;
  private final int hub;
  private final boolean[] changing;
  private final int[] spokes;
  private final int[] wanted;

  /** Excess links and then missing ones. */
  private final long[] links;

  /** The end whose spoke an excess link becomes, or whose spoke a missing link uses up. */
  private final int[] spokeEnd;

  private final Adjacency linksAt;
  private final int[] nextSupply;
  private final Steps steps = new Steps();

  private HubRouter(Rewiring work, long[] links, int hub, boolean[] changing) {
    this.work = work;
    this.links = links;
    this.hub = hub;
    this.changing = changing;
    spokes = spokeCounts(work.excess());
    wanted = spokeCounts(work.missing());
    spokeEnd =
        Arrays.stream(links)
            .mapToInt(
                link ->
                    Links.tail(link) == hub || Links.head(link) == hub ? DONE : Links.head(link))
            .toArray();
    linksAt = new Adjacency(changing.length, links);
    nextSupply = IntStream.range(0, changing.length).map(linksAt::start).toArray();
  }

  /** What one sketch counts against a budget. */
  static long costOf(Rewiring work) {
    return WORK_PER_ELEMENT * work.size();
  }

  /** A sketch of all the work, unless the constraints let no node be the hub. */
  static Optional<Steps> sketch(Rewiring work) {
    long[] links = Links.concat(work.excess(), work.missing());
    int[] merit = Links.degrees(work.instance().nodeCount, links);
    boolean[] changing = new boolean[merit.length];
    int spokesNeeded = -1;
    for (int node = 0; node < merit.length; node++) {
      changing[node] = merit[node] > 0;
      spokesNeeded += changing[node] ? 1 : 0;
    }
    for (long link : work.kept()) {
      merit[Links.tail(link)] += changing[Links.head(link)] ? 1 : 0;
      merit[Links.head(link)] += changing[Links.tail(link)] ? 1 : 0;
    }
    int hub = -1;
    for (int node = 0; node < merit.length; node++) {
      hub =
          work.instance().constraints.limitOf(node) >= spokesNeeded
                  && work.instance().constraints.rules().linksWithAll(node)
                  && (hub < 0 || merit[node] > merit[hub])
              ? node
              : hub;
    }
    return hub < 0
        ? Optional.empty()
        : Optional.of(new HubRouter(work, links, hub, changing).route());
  }

  private int[] spokeCounts(long[] besidesKept) {
    int[] counts = new int[changing.length];
    LongStream.concat(Arrays.stream(work.kept()), Arrays.stream(besidesKept))
        .filter(link -> Links.tail(link) == hub || Links.head(link) == hub)
        .forEach(link -> counts[Links.otherEnd(link, hub)]++);
    return counts;
  }

  private Steps route() {
    spread(new SpokeTree(work, hub, changing));
    SpokeTree back = new SpokeTree(work.mirrored(), hub, changing);
    for (int node : back.tree.order) {
      if (node != hub && back.excessAbove(node) >= 0) {
        spokeEnd[work.excess().length + back.excessAbove(node)] = DONE;
      }
    }
    if (work.instance().directed) {
      // Any other end costs a reversal, and so does each switch between gathering and scattering.
      IntStream.range(0, work.excess().length).forEach(this::gather);
    } else {
      balance(back);
    }
    for (int at = back.tree.order.length - 1; at > 0; at--) {
      work.instance().monitor.checkpoint(at);
      finish(back.tree.order[at], back);
    }
    return steps;
  }

  private void spread(SpokeTree out) {
    int[] lastChild = out.tree.lastChildToward(changing);
    for (int node : out.tree.order) {
      int parent = out.tree.parent[node];
      if (node == hub || parent == hub) {
        continue;
      }
      if (out.excessAbove(node) >= 0) {
        spokeEnd[out.excessAbove(node)] = node;
        gather(out.excessAbove(node));
      } else {
        boolean keep =
            changing[parent] || lastChild[parent] != node || spokes[parent] <= wanted[parent];
        steps.pass(parent, node, hub, keep);
        spokes[parent] -= keep ? 0 : 1;
        spokes[node]++;
      }
    }
  }

  /** Picks the spoke ends so that few spokes are left over, since each costs a fusion. */
  private void balance(SpokeTree back) {
    int[] spare = new int[changing.length];
    for (int node : back.tree.order) {
      spare[node] += spokes[node] - Math.max(1, wanted[node]);
      if (node != hub && back.excessAbove(node) < 0) {
        spare[back.tree.parent[node]]++;
      }
    }
    int[] open = IntStream.range(0, links.length).filter(link -> spokeEnd[link] != DONE).toArray();
    // A missing link takes a spoke from both ends, and gives one back to the end it is charged to.
    for (int link : open) {
      spare[Links.tail(links[link])] -= isExcess(link) ? 0 : 1;
      spare[Links.head(links[link])] -= isExcess(link) ? 0 : 1;
    }
    int[] charged =
        Balancer.charge(
            Arrays.stream(open).mapToLong(link -> links[link]).toArray(),
            spare,
            work.instance().monitor);
    for (int at = 0; at < open.length; at++) {
      spokeEnd[open[at]] =
          isExcess(open[at]) ? charged[at] : Links.otherEnd(links[open[at]], charged[at]);
    }
  }

  /** Does all that is left at a node, and then takes its last spoke away. */
  private void finish(int node, SpokeTree back) {
    for (int slot = linksAt.end(node) - 1; slot >= linksAt.start(node); slot--) {
      if (isExcess(linksAt.link(slot))) {
        gather(linksAt.link(slot));
      } else {
        scatter(linksAt.link(slot));
      }
    }
    for (; hasSpare(node); spokes[node]--) {
      steps.fuse(hub, node);
    }
    for (; spokes[node] < wanted[node]; spokes[node]++) {
      steps.introduce(hub, node, hub);
    }
    int parent = back.tree.parent[node];
    if (parent != hub && back.excessAbove(node) >= 0) {
      steps.delegate(hub, parent, node);
    } else if (parent != hub) {
      steps.delegate(node, parent, hub);
      spokes[parent]++;
    }
  }

  private void gather(int link) {
    int end = spokeEnd[link];
    if (end != DONE) {
      steps.delegate(Links.otherEnd(links[link], end), hub, end);
      spokes[end]++;
      spokeEnd[link] = DONE;
    }
  }

  private void scatter(int link) {
    int end = spokeEnd[link];
    if (end == DONE) {
      return;
    }
    // Gathering no earlier than needed keeps the hub's degree near the number of nodes.
    while (!hasSpare(end) && nextSupply[end] < linksAt.end(end)) {
      int supply = linksAt.link(nextSupply[end]++);
      if (isExcess(supply) && spokeEnd[supply] == end) {
        gather(supply);
      }
    }
    boolean spare = hasSpare(end);
    steps.pass(hub, Links.otherEnd(links[link], end), end, !spare);
    spokes[end] -= spare ? 1 : 0;
    spokeEnd[link] = DONE;
  }

  private boolean hasSpare(int node) {
    return spokes[node] > Math.max(1, wanted[node]);
  }

  private boolean isExcess(int link) {
    return link < work.excess().length;
  }
}
