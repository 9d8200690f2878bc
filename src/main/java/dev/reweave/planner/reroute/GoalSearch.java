package dev.reweave.planner.reroute;

import dev.reweave.topology.Adjacency;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The stops from which one end of a link can get to its goal in time: a breadth-first search back
 * from the goal, in which a node counts again whenever a dearer way lets it be left later.
 */
final class GoalSearch {
  final List<Stop> stops = new ArrayList<>();
  private final Timeline timeline;
  private final @Nullable Stop[] latest;

  GoalSearch(Timeline timeline, int nodeCount) {
    this.timeline = timeline;
    latest = new Stop[nodeCount];
  }

  /** The dearest stop at a node, which leads to the cheaper ones. */
  @Nullable Stop at(int node) {
    return latest[node];
  }

  /** Returns the link ends looked at, which are at most {@code allowed}. */
  int search(LinkLifetime goal, int end, Clock clock, int maxCost, int allowed) {
    stops.forEach(stop -> latest[stop.node()] = null);
    stops.clear();
    add(end, clock.deadline(goal), null, goal);
    Adjacency lasting = timeline.lastingLinks;
    int work = 0;
    for (int at = 0; at < stops.size() && stops.get(at).cost() < maxCost && work < allowed; at++) {
      Stop stop = stops.get(at);
      int node = stop.node();
      List<LinkLifetime> lives = timeline.livesAt(node);
      int degree = lasting.degree(node) + lives.size();
      if (work + degree > allowed) {
        continue;
      }
      work += degree;
      for (int slot = lasting.start(node); slot < lasting.end(node); slot++) {
        add(lasting.neighbour(slot), stop.by(), stop, timeline.lasting);
      }
      for (LinkLifetime life : lives) {
        double by = Math.min(stop.by(), clock.until(life));
        if (clock.from(life) < by && !life.equals(goal)) {
          add(life.otherEnd(node), by, stop, life);
        }
      }
    }
    return work;
  }

  private void add(int node, double by, @Nullable Stop next, LinkLifetime carrier) {
    Stop known = latest[node];
    if (known == null || by > known.by()) {
      Stop stop = new Stop(node, next == null ? 0 : next.cost() + 1, by, next, carrier, known);
      latest[node] = stop;
      stops.add(stop);
    }
  }
}
