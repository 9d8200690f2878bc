package dev.reweave.planner.reroute;

import java.util.List;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** Finds the best journeys to one link, with ties broken by chance. */
final class JourneySearch {
  /** The link ends looked at so far, which is the measure of work. */
  long work;

  private final Timeline timeline;
  private final RandomGenerator random;
  private final GoalSearch one;
  private final GoalSearch other;

  /** The journey with the lowest price among those offered. */
  final class Best {
    @Nullable Journey journey;
    private double price = Double.POSITIVE_INFINITY;

    private void offer(
        LinkLifetime origin,
        Stop oneStop,
        Stop otherStop,
        boolean consumes,
        Clock clock,
        int refund) {
      int hops = oneStop.cost() + otherStop.cost();
      if (hops - refund < price) {
        double offered = hops - refund + random.nextDouble();
        Journey candidate = new Journey(origin, oneStop, otherStop, consumes, clock);
        if (offered < price && candidate.isInTime()) {
          journey = candidate;
          price = offered;
        }
      }
    }
  }

  /**
   * The best of each kind.
   *
   * @param copy leaves its origin in place
   * @param spare uses up the link that has nowhere to go
   * @param taken takes its link from another journey, whose rest is saved
   */
  record Found(Best copy, Best spare, Best taken) {}

  JourneySearch(Timeline timeline, int nodeCount, RandomGenerator random) {
    this.timeline = timeline;
    this.random = random;
    one = new GoalSearch(timeline, nodeCount);
    other = new GoalSearch(timeline, nodeCount);
  }

  Found find(
      LinkLifetime goal, Clock clock, @Nullable LinkLifetime spare, int maxCost, int allowed) {
    work +=
        one.search(goal, goal.one, clock, maxCost, allowed)
            + other.search(goal, goal.other, clock, maxCost, allowed);
    Found found = new Found(new Best(), new Best(), new Best());
    boolean fewer = one.stops.size() <= other.stops.size();
    GoalSearch far = fewer ? other : one;
    for (Stop stop : (fewer ? one : other).stops) {
      offerLastingOrigins(stop, far, clock, found.copy);
      List<LinkLifetime> lives = timeline.livesAt(stop.node());
      work += 1 + lives.size();
      for (LinkLifetime origin : lives) {
        for (Stop second = far.at(origin.otherEnd(stop.node()));
            second != null;
            second = second.sameNode()) {
          if (origin.equals(goal) || stop.cost() + second.cost() > maxCost) {
            continue;
          }
          found.copy.offer(origin, stop, second, false, clock, 0);
          if (origin.equals(spare)) {
            found.spare.offer(origin, stop, second, true, clock, 0);
          } else if (clock == Clock.FORWARDS && origin.taker != null) {
            found.taken.offer(origin, stop, second, true, clock, movesAhead(origin));
          }
        }
      }
    }
    return found;
  }

  /** Where both searches reach one node, the link by which either came can be the origin. */
  private void offerLastingOrigins(Stop stop, GoalSearch far, Clock clock, Best copy) {
    for (Stop second = far.at(stop.node()); second != null; second = second.sameNode()) {
      if (stop.next() != null && stop.carrier().equals(timeline.lasting)) {
        copy.offer(timeline.lasting, stop.next(), second, false, clock, 0);
      }
      if (second.next() != null && second.carrier().equals(timeline.lasting)) {
        copy.offer(timeline.lasting, stop, second.next(), false, clock, 0);
      }
    }
  }

  private static int movesAhead(LinkLifetime life) {
    int moves = 0;
    for (Move move = life.taker;
        move != null;
        move = move.to != null && move.to.isPassing() ? move.to.taker : null) {
      moves++;
    }
    return moves;
  }
}
