package dev.reweave.planner.live;

import dev.reweave.primitive.Steps;
import dev.reweave.topology.Links;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.jspecify.annotations.Nullable;

/**
 * One attempt at a half: a walk for each skip link and then for each of its own, each a short cut
 * for the next.
 */
final class Growth {
  /** Link ends to look at for a cheaper path, over all links. */
  private static final long PATIENCE = 30_000_000;

  private static final int MIN_PATIENCE = 16;

  /** The work after which cheap links are no longer sought out, besides some for each link. */
  private static final long CHOOSY_WORK = 20_000_000;

  private static final long CHOOSY_WORK_PER_LINK = 40;

  private static final int MAX_CHOOSY_HOPS = 100;

  /** A cost is exhausted once a pass at it grows fewer than one in so many of the links left. */
  private static final long EXHAUSTED_PART = 10;

  /**
   * The cost then rises by a hop and one part in so many. Smaller rises choose better, in more
   * passes.
   */
  private static final int RISE_PART = 4;

  private final Half half;
  private final Recipe recipe;
  private final boolean directed;
  private final List<long[]> skipLevels;
  private final GrowthGraph graph;
  private final Traffic traffic;
  private final PathSearch search;
  private final DetourSearch detours;
  private final Steps makes = new Steps();

  /** Last step first, since the links that were grown last must go first. */
  private final Steps removals = new Steps();

  Growth(Half half, Recipe recipe) {
    this.half = half;
    this.recipe = recipe;
    directed = half.base().directed();
    skipLevels = SkipLinks.levels(half, recipe.lanes());
    long[] all = skipLevels.stream().reduce(half.links(), Links::concat);
    graph = new GrowthGraph(half.nodeCount(), half.base().links(), all);
    int transit = directed ? 2 : 1;
    traffic =
        new Traffic(
            Links.degrees(half.nodeCount(), all),
            recipe.horizon(),
            node ->
                graph.degree(node) + transit > half.constraints().limitOf(node)
                    || half.transit().clings(node));
    search =
        new PathSearch(graph, traffic.tolls, (int) Math.max(MIN_PATIENCE, PATIENCE / all.length));
    detours = new DetourSearch(graph, traffic.tolls, half.transit(), directed);
  }

  private long work() {
    return search.scanned + detours.scanned;
  }

  /** The makes and then the removals are a legal order, unless degree limits are very tight. */
  Attempt run() {
    if (!skipLevels.stream().allMatch(this::growSkipLevel)) {
      return new Attempt(makes, removals, work(), false);
    }
    LongArrayList left =
        LongArrayList.wrap(LongArrays.shuffle(half.links().clone(), new Random(recipe.seed())));
    growCheapestFirst(left);
    // Only an obstacle can leave a link no way, and a later link may open one.
    for (boolean grown = true; grown; ) {
      grown = left.removeIf(link -> grow(link, PathSearch.UNLIMITED));
    }
    Steps inOrder = new Steps();
    for (int index = removals.size() - 1; index >= 0; index--) {
      inOrder.add(removals.get(index));
    }
    return new Attempt(makes, inOrder, work(), left.isEmpty());
  }

  /** The steps of an attempt. Skip links are made by the first and taken away by the second. */
  record Attempt(Steps makes, Steps removals, long work, boolean isWhole) {}

  /**
   * Each link that is there makes the rest cheaper. Leaves in the list what the work did not reach.
   */
  private void growCheapestFirst(LongArrayList left) {
    long workLimit = work() + CHOOSY_WORK + CHOOSY_WORK_PER_LINK * left.size();
    for (int hops = 2; hops <= MAX_CHOOSY_HOPS && !left.isEmpty() && work() < workLimit; ) {
      int maxCost = (hops + 1) * PathSearch.HOP - 1;
      int before = left.size();
      left.removeIf(link -> work() < workLimit && grow(link, maxCost));
      hops += EXHAUSTED_PART * (before - left.size()) < before ? 1 + hops / RISE_PART : 0;
    }
  }

  /** No link of a level may carry another, or they would all wait for each other in a chain. */
  private boolean growSkipLevel(long[] links) {
    int[] ready = new int[links.length];
    for (int at = 0; at < links.length; at++) {
      Path path = pathFor(links[at], PathSearch.UNLIMITED, half.removes());
      Path back = directed ? pathFor(links[at], PathSearch.UNLIMITED, !half.removes()) : path;
      if (path == null || back == null) {
        return false;
      }
      ready[at] = book(path, links[at]);
      walk(back, links[at], !half.removes());
    }
    for (int at = 0; at < links.length; at++) {
      add(links[at], ready[at], 0);
    }
    return true;
  }

  private boolean grow(long link, int maxCost) {
    Path path = pathFor(link, maxCost, half.removes());
    if (path != null) {
      int ready = book(path, link);
      add(link, ready, traffic.tollOfLink(ready));
    }
    return path != null;
  }

  /** Returns the round in which the link is expected to be there. */
  private int book(Path path, long link) {
    // The last step at each end was counted from the start.
    traffic.addLoad(Links.tail(link), -1);
    traffic.addLoad(Links.head(link), -1);
    return traffic.book(walk(path, link, half.removes()), path.readyRound());
  }

  private void add(long link, int ready, int toll) {
    graph.add(link, ready, toll);
    traffic.updateToll(Links.tail(link));
    traffic.updateToll(Links.head(link));
  }

  private Steps walk(Path path, long link, boolean removes) {
    boolean[] startMoves = traffic.startMoves(path);
    if (directed) {
      Arrays.fill(startMoves, true);
    }
    if (half.constraints().rules().hasObstacles()) {
      detours.steer(path, startMoves);
    } else {
      keepLinkable(path.nodes(), startMoves);
    }
    Steps steps =
        removes
            ? LinkWalk.remove(path, link, directed, startMoves)
            : LinkWalk.make(path, link, directed, startMoves);
    for (int index = 0; index < steps.size(); index++) {
      (removes ? removals : makes).add(steps.get(removes ? steps.size() - 1 - index : index));
    }
    return steps;
  }

  /**
   * Has the other end move wherever a move would link a pair that does not suit. As to reach, that
   * one always can: both could be stuck only if neither stood on a relay, and then neither is
   * beside an outbound-only node.
   */
  private void keepLinkable(int[] nodes, boolean[] startMoves) {
    Transit transit = half.transit();
    int low = 0;
    int high = nodes.length - 1;
    for (int move = 0; move < startMoves.length; move++) {
      startMoves[move] =
          transit.suits(nodes[low + 1], nodes[high])
              && (startMoves[move] || !transit.suits(nodes[low], nodes[high - 1]));
      low += startMoves[move] ? 1 : 0;
      high -= startMoves[move] ? 0 : 1;
    }
  }

  private @Nullable Path pathFor(long link, int maxCost, boolean removes) {
    half.monitor().checkpoint();
    Path path = cheapest(link, maxCost, removes, false);
    path =
        path == null && maxCost == PathSearch.UNLIMITED
            ? cheapest(link, maxCost, removes, true)
            : path;
    if (path == null
        || !half.constraints().rules().hasObstacles()
        || detours.steer(path, new boolean[path.hops() - 1])) {
      return path;
    }
    return detours.find(Links.tail(link), Links.head(link), maxCost / PathSearch.HOP);
  }

  /**
   * With direction only a link's tail can move, so one end stands still throughout; it may be
   * either.
   */
  private @Nullable Path cheapest(long link, int maxCost, boolean removes, boolean throughFull) {
    int tail = Links.tail(link);
    int head = Links.head(link);
    if (!directed) {
      return search.find(tail, head, PathSearch.Lean.ANY, maxCost, throughFull);
    }
    PathSearch.Lean lean = removes ? PathSearch.Lean.ON : PathSearch.Lean.BACK;
    int allowed = (int) Math.min(PathSearch.UNLIMITED, maxCost + 2L * PathSearch.HOP);
    Path tailMoves = search.find(tail, head, lean, allowed, throughFull);
    Path headMoves = search.find(head, tail, lean, allowed, throughFull);
    if (tailMoves == null || headMoves == null) {
      return tailMoves == null ? headMoves : tailMoves;
    }
    return costWithStillEnd(tailMoves) <= costWithStillEnd(headMoves) + PathSearch.HOP
        ? tailMoves
        : headMoves;
  }

  private long costWithStillEnd(Path path) {
    return path.cost() + (long) traffic.tolls[path.nodes()[path.hops()]] * (path.hops() - 1);
  }
}
