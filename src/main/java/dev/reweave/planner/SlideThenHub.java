package dev.reweave.planner;

import dev.reweave.primitive.Steps;
import java.util.Optional;
import java.util.Random;

/**
 * Slides links in passes of rising cost, cheapest first. After a pass it tries finishing through a
 * hub, since the best point to switch varies. Excess links that are left at the end are removed by
 * sliding from the other end of time.
 *
 * @param backwards whether to start from the target
 */
record SlideThenHub(int copyPrice, boolean backwards, long seed) implements Heuristic {
  /** The work of one hub sketch, for each node and link. */
  static final int HUB_WORK = 12;

  private static final int SHORT_SLIDE = 6;

  @Override
  public long search(PartialPlan partial, Shortlist shortlist, long budget) {
    Run run = new Run(partial, shortlist, budget);
    Random random = new Random(seed);
    boolean fromTarget = backwards;
    // Under tight limits, one direction can get stuck where the other then makes room.
    for (int stuck = 0; stuck < 2 && run.promising; fromTarget = !fromTarget) {
      int changes = run.partial.rest().changes();
      run.slide(
          new Slider(
              fromTarget ? run.partial.rest().mirrored() : run.partial.rest(), copyPrice, random));
      stuck = run.partial.rest().changes() == changes ? stuck + 1 : 0;
    }
    return run.spent;
  }

  private static final class Run {
    private final Shortlist shortlist;
    private final long budget;
    private PartialPlan partial;
    private long spent;
    private int lastLength = Integer.MAX_VALUE;
    private boolean promising = true;

    Run(PartialPlan partial, Shortlist shortlist, long budget) {
      this.partial = partial;
      this.shortlist = shortlist;
      this.budget = budget;
    }

    void slide(Slider slider) {
      PartialPlan start = partial;
      int atLastTry = slider.missingLeft();
      int maxCost = 1;
      boolean stuck = false;
      while (slider.missingLeft() > 0 && promising && !stuck) {
        int before = slider.missingLeft();
        // With no plan in hand, the run must finish whatever it costs, so it stops being choosy.
        maxCost =
            spent + slider.workDone() > budget
                    || maxCost > 3 * start.rest().instance().nodeCount + RouteSearch.MAX_COPY_PRICE
                ? RouteSearch.UNLIMITED
                : maxCost;
        slider.pass(
            maxCost,
            maxCost == RouteSearch.UNLIMITED && shortlist.isEmpty()
                ? Long.MAX_VALUE
                : (maxCost == RouteSearch.UNLIMITED ? 2 : 1) * budget - spent);
        // A run that is far from done by now will not beat the plan in hand.
        promising =
            shortlist.isEmpty()
                || spent + slider.workDone() <= budget
                || (maxCost < RouteSearch.UNLIMITED
                    && slider.missingLeft() < slider.steps.size() / 4)
                || slider.missingLeft() == 0;
        int made = before - slider.missingLeft();
        stuck = made == 0 && maxCost == RouteSearch.UNLIMITED;
        boolean levelDone = made * 10L < before || slider.missingLeft() == 0;
        if (levelDone
            && (stuck || slider.missingLeft() <= atLastTry * (maxCost <= 3 ? 0.98 : 0.7))) {
          atLastTry = slider.missingLeft();
          partial = start.advanced(slider.steps, slider.rest());
          // A hub pays off where changes lie close together, or slides have grown long or run out.
          tryToFinish(
              8L * partial.rest().changes() > partial.rest().instance().nodeCount
                  || maxCost > SHORT_SLIDE
                  || slider.missingLeft() == 0);
        }
        maxCost += levelDone && maxCost < RouteSearch.UNLIMITED ? 1 + maxCost / 8 : 0;
      }
      spent += slider.workDone();
    }

    private void tryToFinish(boolean hubMayHelp) {
      Rewiring rest = partial.rest();
      promising = rest.changes() > 0 && shortlist.wouldConsider(partial.leastLength());
      Optional<Steps> middle =
          rest.changes() == 0
              ? Optional.of(new Steps())
              : promising && hubMayHelp ? HubRouter.sketch(rest) : Optional.empty();
      spent += rest.size() * (middle.isPresent() ? HUB_WORK : 1);
      if (middle.isPresent()) {
        Steps plan = partial.closedWith(middle.get());
        shortlist.offer(plan);
        promising &=
            plan.size() <= lastLength || shortlist.wouldConsider((long) (0.98 * plan.size()));
        lastLength = plan.size();
      }
    }
  }
}
