package dev.reweave.planner.shortest;

import dev.reweave.planner.model.Instance;
import dev.reweave.planner.model.Shortlist;
import dev.reweave.planner.model.SideBySide;
import dev.reweave.primitive.Steps;
import java.util.Optional;

/**
 * Runs heuristics two at a time until a budget of work is spent. Work is counted in link ends
 * looked at, never in time, and each pair starts from the same shortlist, so the result is
 * repeatable.
 */
public final class Portfolio {
  /** About a second. More finds slightly shorter plans on large overlays. */
  private static final long MAX_BUDGET = 60_000_000;

  /** Keeps the answer to a small change prompt. */
  private static final long BUDGET_PER_CHANGE = 60_000;

  /** A run is of use only with the budget for about this many hub sketches. */
  private static final int SKETCHES_PER_RUN = 3;

  /** No further pair starts with less than one part in so many of the budget. */
  private static final int LAST_PART = 3;

  /** The steps for each changed link from which on a scaffold may pay for itself. */
  private static final long LONG_SLIDE = 4;

  /**
   * A high price spares excess links a removal of their own; the first is the best single guess.
   */
  private static final int[] COPY_PRICES = {2, 0, 1, 3, 5, 8, 12, RouteSearch.MAX_COPY_PRICE};

  private static final int MAX_PAIRS = 3 * COPY_PRICES.length;

  /** Close hubs shorten every slide, and take more steps to build. */
  private static final int DENSE_SCAFFOLD_SPACING = 3;

  private static final int SPARSE_SCAFFOLD_SPACING = 6;

  private final Shortlist shortlist;

  private final PartialPlan start;
  private final Rewiring work;
  private final long budget;
  private final boolean hubFits;

  private Portfolio(Instance instance, Shortlist shortlist) {
    this.shortlist = shortlist;
    start = PartialPlan.of(instance);
    work = start.rest();
    budget = Math.min(MAX_BUDGET, BUDGET_PER_CHANGE * work.changes() + HubRouter.costOf(work));
    Optional<Steps> byHub = work.changes() == 0 ? Optional.of(new Steps()) : HubRouter.sketch(work);
    byHub.map(start::closedWith).ifPresent(shortlist::offer);
    hubFits = byHub.isPresent();
  }

  /** Offers the plan through one hub, which needs no other plan and so can be made beside them. */
  public static Portfolio openedWithHub(Instance instance, Shortlist shortlist) {
    return new Portfolio(instance, shortlist);
  }

  public void search(int lowerBound) {
    if (work.changes() > 0
        && (shortlist.isEmpty() || SKETCHES_PER_RUN * HubRouter.costOf(work) < MAX_BUDGET)) {
      slide(lowerBound);
    }
  }

  private void slide(int lowerBound) {
    long left = budget;
    for (int pair = 0;
        pair < MAX_PAIRS && left > budget / LAST_PART && shortlist.shortest() > lowerBound;
        pair++) {
      int copyPrice = COPY_PRICES[pair % COPY_PRICES.length];
      left -=
          runPair(
              new SlideThenHub(copyPrice, false, pair),
              new SlideThenHub(copyPrice, true, pair),
              left);
      if (pair == 0 && !hubFits && shortlist.shortest() > LONG_SLIDE * work.changes()) {
        Heuristic inside = new SlideThenHub(COPY_PRICES[0], false, 0);
        runPair(
            new Scaffold(DENSE_SCAFFOLD_SPACING, inside),
            new Scaffold(SPARSE_SCAFFOLD_SPACING, inside),
            budget);
      }
    }
  }

  /** Returns the work of the busier one. */
  private long runPair(Heuristic one, Heuristic other, long allowed) {
    Shortlist first = shortlist.fork();
    Shortlist second = shortlist.fork();
    SideBySide<Long, Long> spent =
        SideBySide.run(
            () -> one.search(start, first, allowed), () -> other.search(start, second, allowed));
    shortlist.absorb(first);
    shortlist.absorb(second);
    return Math.max(spent.first(), spent.second());
  }
}
