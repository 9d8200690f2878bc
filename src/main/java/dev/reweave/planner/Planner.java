package dev.reweave.planner;

import dev.reweave.planner.bound.LowerBounds;
import dev.reweave.planner.exact.ExactSearch;
import dev.reweave.planner.model.Instance;
import dev.reweave.planner.model.Profile;
import dev.reweave.planner.model.Shortlist;
import dev.reweave.planner.model.SideBySide;
import dev.reweave.planner.paper.PaperAlgorithm;
import dev.reweave.planner.shortest.Portfolio;
import dev.reweave.topology.Topology;
import java.util.ArrayList;
import java.util.List;

/** Finds steps from a source to a target. The same input always gives the same steps. */
public final class Planner {
  private Planner() {}

  /**
   * Source and target must be connected, on the same nodes, and both directed or both not.
   *
   * @throws Refusal if no plan is found within the limits
   */
  public static Solution plan(
      Topology source, Topology target, Strategy strategy, DegreeLimits limits, Monitor monitor) {
    Instance instance = new Instance(source, target, limits.constraints, monitor);
    LimitAdvice advice = new LimitAdvice(instance);
    advice.requireRoomAtRest();
    Shortlist shortlist = new Shortlist(instance);

    monitor.entered(Monitor.Phase.BASELINE);
    SideBySide<PaperAlgorithm, Integer> baseline =
        SideBySide.run(() -> new PaperAlgorithm(instance), () -> LowerBounds.byDetours(instance));
    PaperAlgorithm paper = baseline.first();
    int lowerBound = Math.max(baseline.second(), LowerBounds.byForests(instance, paper));
    shortlist.offer(paper.steps);

    List<String> warnings = new ArrayList<>();
    if (strategy != Strategy.PAPER) {
      monitor.entered(Monitor.Phase.SEARCHING);
      new Portfolio(instance, shortlist, lowerBound).search();
      monitor.entered(Monitor.Phase.PROVING);
      lowerBound = ExactSearch.improve(instance, shortlist, lowerBound, strategy == Strategy.EXACT);
    }
    Profile chosen =
        shortlist
            .choose(strategy == Strategy.EXACT ? 0 : lowerBound, paper.steps.size())
            .orElseThrow(
                () ->
                    strategy == Strategy.PAPER
                        ? advice.tooLowForPaper(paper.steps)
                        : advice.tooTight());
    if (strategy == Strategy.EXACT && chosen.length() > lowerBound) {
      warnings.add(ExactSearch.whyUnproved(instance, lowerBound));
    }
    advice.suggestion(chosen.peakDegree()).ifPresent(warnings::add);

    monitor.entered(Monitor.Phase.REPLAYING);
    instance.replay(chosen.steps());
    return new Solution(
        chosen.steps(),
        new Figures(
            instance.missing.length,
            instance.excess.length,
            chosen.length(),
            lowerBound,
            paper.steps.size(),
            chosen.peakDegree(),
            chosen.rounds()),
        warnings);
  }
}
