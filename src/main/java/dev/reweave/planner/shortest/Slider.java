package dev.reweave.planner.shortest;

import dev.reweave.primitive.Steps;
import dev.reweave.rules.OverlayRules;
import dev.reweave.topology.Links;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.Random;

/**
 * Makes missing links by sliding the ends of existing ones along the graph as it changes, so that
 * each finished link is a short cut for the next. An excess link slides itself, and any other is
 * copied first. On its way, a link leaves a copy for each missing link that is one step off, so
 * that links with a common end share one walk.
 *
 * <p>One link moves at a time, so no node has more than one link above its degree in source and
 * target together. Each link costs a bidirectional search.
 */
final class Slider {
  final Steps steps = new Steps();

  private final Rewiring work;
  private final int copyPrice;
  private final SlideGraph graph;
  private final RouteSearch search;
  private final LongArrayList queue;
  private final Long2IntOpenHashMap pending = new Long2IntOpenHashMap();
  private final int[] pendingAt;
  private int missingLeft;
  private int excessLeft;

  Slider(Rewiring work, int copyPrice, Random random) {
    this.work = work;
    this.copyPrice = copyPrice;
    graph = new SlideGraph(work);
    search = new RouteSearch(graph, work);
    queue = LongArrayList.wrap(LongArrays.shuffle(work.missing().clone(), random));
    queue.forEach(link -> pending.addTo(link, 1));
    pendingAt = Links.degrees(work.instance().nodeCount, work.missing());
    missingLeft = work.missing().length;
    excessLeft = work.excess().length;
  }

  int missingLeft() {
    return missingLeft;
  }

  long workDone() {
    return search.scanned;
  }

  Rewiring rest() {
    Long2IntOpenHashMap counts = pending.clone();
    long[] missing = queue.longStream().filter(link -> counts.addTo(link, -1) > 0).toArray();
    return new Rewiring(
        work.instance(), graph.links(false), graph.links(true), missing, work.backwards());
  }

  /** Makes each missing link that costs at most {@code maxCost}, until the work reaches a limit. */
  void pass(int maxCost, long workLimit) {
    int kept = 0;
    for (int at = 0; at < queue.size(); at++) {
      work.instance().monitor.checkpoint();
      long link = queue.getLong(at);
      Route route =
          pending.get(link) == 0 || workDone() > workLimit
              ? null
              : search.find(link, maxCost, excessLeft > 0 ? copyPrice : 0);
      if (route != null && meetsNoObstacle(route)) {
        walk(route, link, maxCost);
      } else if (pending.get(link) > 0) {
        queue.set(kept++, link);
      }
    }
    queue.size(kept);
  }

  /** The search knows only that each node of a route can be linked to its two ends. */
  private boolean meetsNoObstacle(Route route) {
    OverlayRules rules = work.instance().constraints.rules();
    if (!rules.hasObstacles()) {
      return true;
    }
    for (Walk trial = new Walk(route, new Steps()); trial.isUnderWay(); ) {
      trial.advance();
      if (!rules.allows(trial.oneEnd(), trial.otherEnd())) {
        return false;
      }
    }
    return true;
  }

  private void walk(Route route, long missing, int maxCost) {
    takeFromPending(missing);
    if (route.consumes()) {
      graph.removeExcess(route.link());
      excessLeft--;
    }
    Walk walk = new Walk(route, steps);
    while (walk.isUnderWay()) {
      if (missingLeft > excessLeft || copyPrice < maxCost) {
        branch(walk.oneEnd(), walk.otherEnd());
        branch(walk.otherEnd(), walk.oneEnd());
      }
      walk.advance();
    }
    graph.add(missing, false);
  }

  /** The holder, which has a link to the anchor, introduces it to the neighbours that lack one. */
  private void branch(int holder, int anchor) {
    for (int at = 0; pendingAt[anchor] > 0 && at < graph.degree[holder]; at++) {
      search.scanned++;
      int end = graph.end(holder, at);
      int neighbour = SlideGraph.neighbour(end);
      long link =
          pendingAt[neighbour] == 0 || pending.get(Links.of(neighbour, anchor)) > 0
              ? Links.of(neighbour, anchor)
              : Links.of(anchor, neighbour);
      boolean usable = !work.instance().directed || SlideGraph.isOutward(end) != work.backwards();
      if (usable
          && pendingAt[neighbour] > 0
          && pending.get(link) > 0
          && staysPassable(neighbour)
          && staysPassable(anchor)) {
        steps.introduce(holder, neighbour, anchor);
        takeFromPending(link);
        graph.add(link, false);
      }
    }
  }

  /** The walk under way may still have to pass through the node. */
  private boolean staysPassable(int node) {
    return graph.degree[node] + 2 <= work.instance().constraints.limitOf(node);
  }

  private void takeFromPending(long link) {
    pending.addTo(link, -1);
    pendingAt[Links.tail(link)]--;
    pendingAt[Links.head(link)]--;
    missingLeft--;
  }
}
