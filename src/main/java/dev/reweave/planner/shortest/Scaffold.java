package dev.reweave.planner.shortest;

import dev.reweave.planner.model.Instance;
import dev.reweave.planner.model.RootedForest;
import dev.reweave.planner.model.Shortlist;
import dev.reweave.topology.DisjointSets;
import dev.reweave.topology.Links;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * Where limits rule out one hub and the graph is long and thin, a temporary tree of small hubs
 * makes every slide short. It is built first and taken down last, from the room that the limits
 * leave, and hangs on every few nodes of a depth-first walk so that most of its links are short.
 */
record Scaffold(int spacing, Heuristic inside) implements Heuristic {
  /** The link to a small hub's parent, and room for links that slide through. */
  private static final int RESERVE = 3;

  private static final int MIN_FAN_OUT = 2;
  private static final int MAX_FAN_OUT = 32;

  @Override
  public long search(PartialPlan partial, Shortlist shortlist, long budget) {
    Rewiring work = partial.rest();
    long[] tree = treeFor(work.instance());
    if (tree.length == 0) {
      return 0;
    }
    long[] none = new long[0];
    Slider up =
        new Slider(
            new Rewiring(
                work.instance(), Links.concat(work.kept(), work.excess()), none, tree, false),
            0,
            new Random(0));
    Slider down =
        new Slider(
            new Rewiring(
                work.instance(), Links.concat(work.kept(), work.missing()), none, tree, true),
            0,
            new Random(0));
    if (!finish(up, budget / 2) || !finish(down, budget / 2)) {
      return up.workDone() + down.workDone();
    }
    Rewiring supported =
        new Rewiring(
            work.instance(), Links.concat(work.kept(), tree), work.excess(), work.missing(), false);
    PartialPlan framed =
        partial.advanced(up.steps, supported).advanced(down.steps, supported.mirrored());
    return up.workDone() + down.workDone() + inside.search(framed, shortlist, budget);
  }

  private static boolean finish(Slider slider, long budget) {
    for (int maxCost = 1;
        slider.missingLeft() > 0 && slider.workDone() <= budget && maxCost < RouteSearch.UNLIMITED;
        maxCost += 1 + maxCost / 4) {
      slider.pass(maxCost, budget);
    }
    return slider.missingLeft() == 0;
  }

  private long[] treeFor(Instance instance) {
    int[] degrees = Links.degrees(instance.nodeCount, instance.unionLinks());
    IntUnaryOperator fanOut =
        node -> Math.min(MAX_FAN_OUT, instance.constraints.limitOf(node) - degrees[node] - RESERVE);
    DisjointSets parts = new DisjointSets(instance.nodeCount);
    long[] spanning =
        Arrays.stream(instance.source.links())
            .filter(link -> parts.union(Links.tail(link), Links.head(link)))
            .toArray();
    int[] roomy =
        Arrays.stream(new RootedForest(instance.nodeCount, spanning, 0).order)
            .filter(node -> fanOut.applyAsInt(node) >= MIN_FAN_OUT)
            .filter(node -> !instance.constraints.rules().isOutboundOnly(node))
            .toArray();
    int[] hubs =
        IntStream.range(0, roomy.length / spacing).map(at -> roomy[at * spacing]).toArray();
    LongArrayList links = new LongArrayList();
    if (hubs.length > 1) {
      hang(hubs, 0, hubs.length, fanOut, links);
    }
    return links.toLongArray();
  }

  /** Hangs a range of hubs on the one in its middle, and returns that. The depth is logarithmic. */
  private static int hang(
      int[] hubs, int from, int to, IntUnaryOperator fanOut, LongArrayList links) {
    int middle = (from + to) >>> 1;
    int perSide = fanOut.applyAsInt(hubs[middle]) / 2;
    for (int[] side : new int[][] {{from, middle}, {middle + 1, to}}) {
      int width = (side[1] - side[0] + perSide - 1) / perSide;
      for (int start = side[0]; start < side[1]; start += width) {
        links.add(
            Links.of(
                hubs[middle], hang(hubs, start, Math.min(side[1], start + width), fanOut, links)));
      }
    }
    return hubs[middle];
  }
}
