package dev.reweave.planner.shortest;

import dev.reweave.planner.model.Shortlist;
import java.util.Random;

/**
 * Slides links in passes of rising cost, cheapest first. After a pass it tries finishing through a
 * hub, since the best point to switch varies. Excess links that are left at the end are removed by
 * sliding from the other end of time.
 *
 * @param backwards whether to start from the target
 */
record SlideThenHub(int copyPrice, boolean backwards, long seed) implements Heuristic {
  /** Under tight limits, one direction can get stuck where the other then makes room. */
  private static final int DIRECTIONS = 2;

  @Override
  public long search(PartialPlan partial, Shortlist shortlist, long budget) {
    SlideRun run = new SlideRun(partial, shortlist, budget);
    Random random = new Random(seed);
    boolean fromTarget = backwards;
    for (int stuck = 0; stuck < DIRECTIONS && run.isPromising(); fromTarget = !fromTarget) {
      Rewiring rest = run.rest();
      run.slide(new Slider(fromTarget ? rest.mirrored() : rest, copyPrice, random));
      stuck = run.rest().changes() == rest.changes() ? stuck + 1 : 0;
    }
    return run.spent();
  }
}
