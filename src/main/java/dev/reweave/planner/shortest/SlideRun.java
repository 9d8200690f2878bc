package dev.reweave.planner.shortest;

import dev.reweave.planner.model.Shortlist;
import dev.reweave.primitive.Steps;
import java.util.Optional;

/**
 * One run of {@link SlideThenHub}: how dear a slide may be, when to try a hub, and when to give up.
 */
final class SlideRun {
  /** A cost is exhausted once a pass at it makes fewer than one in so many of the missing links. */
  private static final long EXHAUSTED_PART = 10;

  /**
   * The cost rises by 1 and by one part in so many. Smaller rises choose better, in more passes.
   */
  private static final int RISE_PART = 8;

  /** Slides up to this cost about match a hub, so the best point to switch lies among them. */
  private static final int CHEAP_SLIDE = 3;

  /** The share of missing links that must be left, at most, before a hub is tried again. */
  private static final double LEFT_WHILE_CHEAP = 0.98;

  private static final double LEFT_WHILE_DEAR = 0.7;

  /** Below this cost, a hub is tried only if one node in {@link #DENSE_PART} has a change. */
  private static final int SHORT_SLIDE = 6;

  private static final long DENSE_PART = 8;

  /**
   * Past its budget a run may still finish, with fewer links left than one for so many steps made.
   */
  private static final int NEARLY_DONE_PART = 4;

  /** A run whose plans get longer goes on only while they are this close to the best. */
  private static final double CLOSE_ENOUGH = 0.98;

  /** The dearest hop of a slide, which is a directed link that must be turned and turned back. */
  private static final int DEAREST_HOP = 3;

  private final Shortlist shortlist;
  private final long budget;
  private PartialPlan partial;
  private long spent;
  private int lastLength = Integer.MAX_VALUE;
  private boolean promising = true;

  SlideRun(PartialPlan partial, Shortlist shortlist, long budget) {
    this.partial = partial;
    this.shortlist = shortlist;
    this.budget = budget;
  }

  Rewiring rest() {
    return partial.rest();
  }

  boolean isPromising() {
    return promising;
  }

  long spent() {
    return spent;
  }

  /** Makes passes of rising cost until the slider is done or stuck, or the run is given up. */
  void slide(Slider slider) {
    PartialPlan start = partial;
    int leftAtLastTry = slider.missingLeft();
    int maxCost = 1;
    boolean stuck = false;
    while (slider.missingLeft() > 0 && promising && !stuck) {
      int before = slider.missingLeft();
      maxCost = mustHurry(slider, maxCost) ? RouteSearch.UNLIMITED : maxCost;
      boolean choosy = maxCost < RouteSearch.UNLIMITED;
      slider.pass(maxCost, workLimit(choosy));
      promising = mayStillWin(slider, choosy);
      int left = slider.missingLeft();
      stuck = left == before && !choosy;
      if (left > 0 && (before - left) * EXHAUSTED_PART >= before) {
        continue;
      }
      if (stuck
          || left
              <= leftAtLastTry * (maxCost <= CHEAP_SLIDE ? LEFT_WHILE_CHEAP : LEFT_WHILE_DEAR)) {
        leftAtLastTry = left;
        partial = start.advanced(slider.steps, slider.rest());
        tryToFinish(changesAreDense() || maxCost > SHORT_SLIDE || left == 0);
      }
      maxCost += choosy ? 1 + maxCost / RISE_PART : 0;
    }
    spent += slider.workDone();
  }

  private boolean mustHurry(Slider slider, int maxCost) {
    return isOverBudget(slider)
        || maxCost > DEAREST_HOP * rest().instance().nodeCount + RouteSearch.MAX_COPY_PRICE;
  }

  private boolean isOverBudget(Slider slider) {
    return spent + slider.workDone() > budget;
  }

  /** With no plan in hand, the run must finish whatever it costs. */
  private long workLimit(boolean choosy) {
    if (choosy) {
      return budget - spent;
    }
    return shortlist.isEmpty() ? Long.MAX_VALUE : 2 * budget - spent;
  }

  private boolean mayStillWin(Slider slider, boolean choosy) {
    return shortlist.isEmpty()
        || !isOverBudget(slider)
        || slider.missingLeft() == 0
        || (choosy && slider.missingLeft() < slider.steps.size() / NEARLY_DONE_PART);
  }

  private boolean changesAreDense() {
    return DENSE_PART * rest().changes() > rest().instance().nodeCount;
  }

  private void tryToFinish(boolean hubMayHelp) {
    Rewiring rest = rest();
    promising = rest.changes() > 0 && shortlist.wouldConsider(partial.leastLength());
    Optional<Steps> middle =
        rest.changes() == 0
            ? Optional.of(new Steps())
            : promising && hubMayHelp ? HubRouter.sketch(rest) : Optional.empty();
    // Charged whether or not a hub fits, or a run under a limit would get further than one without.
    spent += promising && hubMayHelp ? HubRouter.costOf(rest) : rest.size();
    middle.map(partial::closedWith).ifPresent(this::offer);
  }

  private void offer(Steps plan) {
    shortlist.offer(plan);
    promising &=
        plan.size() <= lastLength || shortlist.wouldConsider((long) (CLOSE_ENOUGH * plan.size()));
    lastLength = plan.size();
  }
}
