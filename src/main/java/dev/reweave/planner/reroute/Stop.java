package dev.reweave.planner.reroute;

import org.jspecify.annotations.Nullable;

/**
 * A node from which a link's end can get to its goal.
 *
 * @param by the end must leave here before this time
 * @param next the stop after this, or null at the goal
 * @param carrier the link that leads there
 * @param sameNode a cheaper stop at this node, which must be left earlier
 */
record Stop(
    int node,
    int cost,
    double by,
    @Nullable Stop next,
    LinkLifetime carrier,
    @Nullable Stop sameNode) {
  boolean ridesOn(LinkLifetime life) {
    for (Stop stop = this; stop.next != null; stop = stop.next) {
      if (stop.carrier.equals(life)) {
        return true;
      }
    }
    return false;
  }
}
