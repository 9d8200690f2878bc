package dev.reweave.planner.shortest;

import dev.reweave.planner.model.Shortlist;

/** One way of looking for short plans. It is deterministic, and safe to run beside others. */
interface Heuristic {
  /**
   * Offers what it finds, within about a budget of link ends looked at, and returns the work done.
   */
  long search(PartialPlan partial, Shortlist shortlist, long budget);
}
