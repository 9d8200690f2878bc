package dev.reweave.planner.shortest;

import dev.reweave.rules.OverlayRules;
import dev.reweave.topology.Links;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import org.jspecify.annotations.Nullable;

/**
 * Finds the cheapest {@link Route} to a missing link: a shortest path on which exactly one hop is
 * the link that slides. The search runs from both ends over states (node, whether that hop is
 * behind), with Dial's buckets, and touches only what it reaches.
 */
final class RouteSearch {
  static final int MAX_COPY_PRICE = 24;
  static final int UNLIMITED = Integer.MAX_VALUE / 4;

  private static final int NONE = -1;

  /** The link ends looked at so far, which is the measure of work. */
  long scanned;

  private final SlideGraph graph;

  private final OverlayRules rules;
  private final boolean directed;
  private final boolean backwards;
  private final Frontier fromTail;
  private final Frontier fromHead;
  private int copyPrice;
  private boolean mayConsume;
  private int best;
  private int meeting;

  RouteSearch(SlideGraph graph, Rewiring work) {
    this.graph = graph;
    rules = work.instance().constraints.rules();

    directed = work.instance().directed;
    backwards = work.backwards();
    fromTail = new Frontier(graph.degree.length);
    fromHead = new Frontier(graph.degree.length);
  }

  /**
   * The cheapest route of at most {@code maxCost} steps, or null.
   *
   * @param copyPrice what a copy is charged extra, for leaving an excess link to be removed later
   */
  @Nullable Route find(long missing, int maxCost, int copyPrice) {
    this.copyPrice = copyPrice;
    Route route = search(missing, maxCost, true);
    return (route == null ? maxCost == UNLIMITED : route.ridesOnItself())
        ? search(missing, maxCost, false)
        : route;
  }

  private @Nullable Route search(long missing, int maxCost, boolean consuming) {
    mayConsume = consuming;
    fromTail.restart(Links.tail(missing));
    fromHead.restart(Links.head(missing));
    // The sliding link's own hop counts as 1, so that every hop is positive.
    best = maxCost + 2;
    meeting = NONE;
    while (fromTail.waiting > 0 && fromHead.waiting > 0 && !isSettled()) {
      boolean tailIsCheaper = fromTail.levelVolume() <= fromHead.levelVolume();
      scanLevel(tailIsCheaper ? fromTail : fromHead, tailIsCheaper ? fromHead : fromTail);
    }
    return meeting == NONE ? null : route();
  }

  private boolean isSettled() {
    return fromTail.level + fromHead.level + 1 >= best;
  }

  private void scanLevel(Frontier side, Frontier other) {
    IntArrayList bucket = side.levelStates();
    for (int at = 0; at < bucket.size() && !isSettled(); at++) {
      if (side.distance(bucket.getInt(at)) == side.level) {
        scan(side, other, bucket.getInt(at));
      }
    }
    side.nextLevel();
  }

  private void scan(Frontier side, Frontier other, int state) {
    int node = state >> 1;
    boolean crossed = (state & 1) == 1;
    int cameFrom = side.previous(state) >> 1;
    boolean room = hasRoom(node);

    scanned += graph.degree[node];
    for (int at = 0; at < graph.degree[node]; at++) {
      int end = graph.end(node, at);
      int next = SlideGraph.neighbour(end);
      if (next == cameFrom || isBarred(next)) {
        continue;
      }
      // Before the hop, an end slides from next to node; after it, from node to next.
      if (crossed ? hasRoom(next) : room) {
        relax(side, other, state, next << 1 | (state & 1), carryCost(end, crossed), end);
      }
      if (!crossed && (consumes(end) || (room && hasRoom(next)))) {
        relax(side, other, state, next << 1 | 1, hopCost(side, other, node, end), end);
      }
    }
  }

  /** A link that points the wrong way must be turned, and turned back if it stays. */
  private int carryCost(int end, boolean away) {
    return !directed || SlideGraph.isOutward(end) == (away != backwards)
        ? 1
        : SlideGraph.isExcess(end) ? 2 : 3;
  }

  private int hopCost(Frontier side, Frontier other, int node, int end) {
    int next = SlideGraph.neighbour(end);
    int cost =
        consumes(end) ? 1 : 1 + copyPrice + (node == side.origin && next == other.origin ? 1 : 0);
    if (!directed) {
      return cost;
    }
    // Only a link's tail can slide, so moving its head takes reversals.
    boolean pointsAtHead = SlideGraph.isOutward(end) == (side == fromTail);
    boolean headInPlace = (side == fromTail ? next : node) == fromHead.origin;
    return cost + (!pointsAtHead ? 1 : headInPlace ? 0 : consumes(end) ? 2 : 1);
  }

  private void relax(Frontier side, Frontier other, int from, int state, int cost, int end) {
    int distance = side.level + cost;
    int total = distance + other.distance(state ^ 1);
    boolean meets = total < best && other.previous(state ^ 1) >> 1 != from >> 1;
    // Most states lie in the last level, which is never scanned and so need not be stored.
    if ((meets || distance + other.level + 1 < best) && distance < side.distance(state)) {
      side.reach(state, distance, from, end, graph.degree[state >> 1]);
      if (meets) {
        best = total;
        meeting = side == fromTail ? state : state ^ 1;
      }
    }
  }

  /** Any two nodes of a route must be linkable, so that its ends may slide in any order. */
  private boolean isBarred(int node) {
    return rules.forbidsAny()
        && node != fromTail.origin
        && node != fromHead.origin
        && (rules.isOutboundOnly(node)
            || !rules.allows(node, fromTail.origin)
            || !rules.allows(node, fromHead.origin));
  }

  private boolean consumes(int end) {
    return mayConsume && SlideGraph.isExcess(end);
  }

  private boolean hasRoom(int node) {
    return !graph.isFull(node);
  }

  private Route route() {
    IntArrayList states = new IntArrayList();
    for (int state = meeting; state != NONE; state = fromTail.previous(state)) {
      states.add(state);
    }
    IntArrays.reverse(states.elements(), 0, states.size());
    for (int state = fromHead.previous(meeting ^ 1);
        state != NONE;
        state = fromHead.previous(state)) {
      states.add(state ^ 1);
    }
    int hop = (int) states.intStream().filter(state -> (state & 1) == 0).count() - 1;
    int[] path = states.intStream().map(state -> state >> 1).toArray();
    boolean foundFromTail = (meeting & 1) == 1;
    int end =
        foundFromTail
            ? fromTail.arrival(states.getInt(hop + 1))
            : fromHead.arrival(states.getInt(hop) ^ 1);
    long link = Links.of(path[hop], path[hop + 1]);
    return new Route(
        path,
        hop,
        SlideGraph.isOutward(end) == foundFromTail ? link : Links.reversed(link),
        consumes(end));
  }
}
