package dev.reweave.planner;

import dev.reweave.planner.bound.LowerBounds;
import dev.reweave.planner.constraints.Constraints;
import dev.reweave.planner.exact.ExactSearch;
import dev.reweave.planner.live.LivePlanner;
import dev.reweave.planner.model.Instance;
import dev.reweave.planner.model.Profile;
import dev.reweave.planner.model.Shortlist;
import dev.reweave.planner.model.SideBySide;
import dev.reweave.planner.paper.PaperAlgorithm;
import dev.reweave.planner.schedule.Reordering;
import dev.reweave.planner.shortest.Portfolio;
import dev.reweave.primitive.Steps;
import java.util.List;
import java.util.Optional;

/**
 * One strategy's steps for one connected part, by the ids of that part.
 *
 * @param stages one, or a live plan's two; none if no plan was found. They may break a degree limit
 */
record PartPlan(List<Profile> stages, int lowerBound, int paperLength, List<String> warnings) {
  static PartPlan of(Instance instance, Strategy strategy) {
    instance.monitor.entered(Monitor.Phase.BASELINE);
    SideBySide<PaperAlgorithm, Integer> baseline =
        SideBySide.run(() -> new PaperAlgorithm(instance), () -> LowerBounds.byDetours(instance));
    Steps paper = baseline.first().steps;
    int lowerBound = Math.max(baseline.second(), LowerBounds.byForests(instance, baseline.first()));
    if (strategy != Strategy.PAPER) {
      instance.monitor.entered(Monitor.Phase.SEARCHING);
    }
    return switch (strategy) {
      case PAPER ->
          new PartPlan(
              List.of(reordered(instance, Profile.of(instance, paper))),
              lowerBound,
              paper.size(),
              List.of());
      case LIVE -> new PartPlan(LivePlanner.plan(instance), lowerBound, paper.size(), List.of());
      case BEST, EXACT -> shortest(instance, paper, lowerBound, strategy == Strategy.EXACT);
    };
  }

  boolean isAllowed() {
    return !stages.isEmpty() && stages.stream().allMatch(Profile::isAllowed);
  }

  private static PartPlan shortest(Instance instance, Steps paper, int knownBound, boolean exact) {
    Shortlist shortlist = new Shortlist(instance);
    shortlist.offer(paper);
    new Portfolio(instance, shortlist, knownBound).search();
    instance.monitor.entered(Monitor.Phase.PROVING);
    int lowerBound = ExactSearch.improve(instance, shortlist, knownBound, exact);
    Optional<Profile> chosen = shortlist.choose(exact ? 0 : lowerBound, paper.size());
    boolean unproved = exact && chosen.filter(plan -> plan.length() > lowerBound).isPresent();
    return new PartPlan(
        chosen.map(plan -> reordered(instance, plan)).stream().toList(),
        lowerBound,
        paper.size(),
        unproved ? List.of(ExactSearch.whyUnproved(instance, lowerBound)) : List.of());
  }

  /** Fewer rounds must not cost a higher peak. */
  private static Profile reordered(Instance instance, Profile plan) {
    Constraints constraints =
        instance.constraints.cappedAt(instance.nodeCount, node -> plan.peakDegree());
    return new Reordering(instance.source, constraints, instance.monitor).improve(plan);
  }
}
