package dev.reweave.planner;

import dev.reweave.primitive.Steps;
import java.util.Optional;

/**
 * Runs heuristics two at a time until a budget of work is spent. Work is counted in link ends
 * looked at, never in time, and each pair starts from the same shortlist, so the result is
 * repeatable.
 */
final class Portfolio {
  private static final long MAX_BUDGET = 60_000_000;
  private static final long BUDGET_PER_CHANGE = 60_000;

  /** The steps for each changed link from which on a scaffold may pay for itself. */
  private static final long LONG_SLIDE = 4;

  private static final int[] COPY_PRICES = {2, 0, 1, 3, 5, 8, 12, RouteSearch.MAX_COPY_PRICE};
  private static final int MAX_PAIRS = 3 * COPY_PRICES.length;

  private final Shortlist shortlist;
  private final int lowerBound;
  private final PartialPlan partial;

  Portfolio(Instance instance, Shortlist shortlist, int lowerBound) {
    this.shortlist = shortlist;
    this.lowerBound = lowerBound;
    partial = PartialPlan.of(instance);
  }

  void search() {
    Rewiring work = partial.rest();
    Optional<Steps> byHub = work.changes() == 0 ? Optional.of(new Steps()) : HubRouter.sketch(work);
    byHub.map(partial::closedWith).ifPresent(shortlist::offer);
    long budget =
        Math.min(
            MAX_BUDGET, BUDGET_PER_CHANGE * work.changes() + SlideThenHub.HUB_WORK * work.size());
    long left =
        shortlist.isEmpty() || 3 * SlideThenHub.HUB_WORK * work.size() < MAX_BUDGET ? budget : 0;
    for (int pair = 0;
        pair < MAX_PAIRS
            && left > budget / 3
            && work.changes() > 0
            && shortlist.shortest() > lowerBound;
        pair++) {
      int copyPrice = COPY_PRICES[pair % COPY_PRICES.length];
      left -=
          runPair(
              new SlideThenHub(copyPrice, false, pair),
              new SlideThenHub(copyPrice, true, pair),
              left);
      if (pair == 0 && byHub.isEmpty() && shortlist.shortest() > LONG_SLIDE * work.changes()) {
        runPair(
            new Scaffold(3, new SlideThenHub(2, false, 0)),
            new Scaffold(6, new SlideThenHub(2, false, 0)),
            budget);
      }
    }
  }

  private long runPair(Heuristic one, Heuristic other, long budget) {
    Shortlist first = shortlist.fork();
    Shortlist second = shortlist.fork();
    SideBySide<Long, Long> work =
        SideBySide.run(
            () -> one.search(partial, first, budget), () -> other.search(partial, second, budget));
    shortlist.absorb(first);
    shortlist.absorb(second);
    return Math.max(work.first(), work.second());
  }
}
