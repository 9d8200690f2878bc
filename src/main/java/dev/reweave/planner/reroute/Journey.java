package dev.reweave.planner.reroute;

import dev.reweave.primitive.Primitive;
import dev.reweave.primitive.Step;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * A way from one link to another, on which each end has its own stops.
 *
 * @param consumes whether the origin travels itself. If not it is copied, or with time running
 *     backwards it is what the traveller fuses with
 */
record Journey(LinkLifetime origin, Stop one, Stop other, boolean consumes, Clock clock) {
  private record Hop(double time, int from, int to, LinkLifetime carrier) {}

  int cost() {
    int hops = one.cost() + other.cost();
    return clock == Clock.BACKWARDS ? hops + 1 : Math.max(1, hops);
  }

  boolean isInTime() {
    return earliestStart() < latestStart()
        && !(consumes
            && (one.cost() + other.cost() == 0 || one.ridesOn(origin) || other.ridesOn(origin)));
  }

  private double earliestStart() {
    if (consumes) {
      return origin.lastNeeded();
    }
    return clock == Clock.BACKWARDS ? clock.from(origin) : Math.max(origin.born, opening(leader()));
  }

  private double latestStart() {
    double by = Math.min(one.by(), other.by());
    return consumes ? by : Math.min(by, clock.until(origin));
  }

  /** The end that can move first, which makes the copy. */
  private Stop leader() {
    return other.next() == null || (one.next() != null && opening(one) <= opening(other))
        ? one
        : other;
  }

  private static double opening(Stop stop) {
    return stop.next() == null ? LinkLifetime.START : stop.carrier().born;
  }

  /** Adds the moves at random times that fit; false if the two ends get in each other's way. */
  boolean enter(Timeline timeline, LinkLifetime goal, RandomGenerator random) {
    if (!origin.listed || !isInTime()) {
      return false;
    }
    double start = consumes ? earliestStart() : between(earliestStart(), latestStart(), random);
    List<Hop> hops = new ArrayList<>();
    boolean copies = !consumes && clock == Clock.FORWARDS;
    Stop leader = leader();
    Stop next = leader.next();
    if (copies && next == null) {
      Step<Integer> doubling =
          new Step<>(Primitive.INTRODUCTION, one.node(), other.node(), one.node());
      timeline.add(new Move(start, doubling, origin, origin, goal));
      return !Double.isNaN(start);
    }
    if (copies && next != null) {
      hops.add(new Hop(start, leader.node(), next.node(), leader.carrier()));
    }
    schedule(copies && next != null ? next : leader, start, random, hops);
    schedule(leader.node() == one.node() ? other : one, start, random, hops);
    hops.sort(Comparator.comparingDouble(Hop::time));
    if (Double.isNaN(start)
        || hops.stream().anyMatch(hop -> Double.isNaN(hop.time) || !hop.carrier.listed)) {
      return false;
    }
    return clock == Clock.FORWARDS
        ? travel(timeline, origin, one.node() ^ other.node(), hops, copies, goal) != null
        : travelAndFuse(timeline, goal, hops, clock.read(start));
  }

  private void schedule(Stop first, double start, RandomGenerator random, List<Hop> hops) {
    double time = start;
    for (Stop stop = first; stop.next() != null; stop = stop.next()) {
      time = between(Math.max(time, clock.from(stop.carrier())), stop.by(), random);
      hops.add(
          clock == Clock.FORWARDS
              ? new Hop(time, stop.node(), stop.next().node(), stop.carrier())
              : new Hop(clock.read(time), stop.next().node(), stop.node(), stop.carrier()));
    }
  }

  /** Not a number, if no double lies between the two. */
  private static double between(double after, double before, RandomGenerator random) {
    double time = after + (before - after) * random.nextDouble();
    return after < time && time < before ? time : Double.NaN;
  }

  private boolean travelAndFuse(
      Timeline timeline, LinkLifetime traveller, List<Hop> hops, double time) {
    LinkLifetime last =
        travel(timeline, traveller, traveller.one ^ traveller.other, hops, false, null);
    if (last != null) {
      timeline.add(
          new Move(
              time,
              new Step<Integer>(Primitive.FUSION, last.one, last.other, null),
              last,
              origin,
              null));
    }
    return last != null;
  }

  /**
   * Returns the link that arrives.
   *
   * @param firstEnds both ends' nodes in exclusive or, so that either gives the other
   */
  private static @Nullable LinkLifetime travel(
      Timeline timeline,
      LinkLifetime first,
      int firstEnds,
      List<Hop> hops,
      boolean copies,
      @Nullable LinkLifetime goal) {
    LinkLifetime life = first;
    int ends = firstEnds;
    for (int at = 0; at < hops.size(); at++) {
      Hop hop = hops.get(at);
      int resting = ends ^ hop.from;
      if (hop.to == resting) {
        return null;
      }
      LinkLifetime made =
          goal != null && at == hops.size() - 1 ? goal : timeline.newLife(hop.to, resting);
      Primitive type = copies && at == 0 ? Primitive.INTRODUCTION : Primitive.DELEGATION;
      timeline.add(
          new Move(hop.time, new Step<>(type, hop.from, hop.to, resting), life, hop.carrier, made));
      life = made;
      ends = hop.to ^ resting;
    }
    return life;
  }
}
