package dev.reweave.planner.pipeline;

import dev.reweave.planner.Monitor;
import dev.reweave.planner.Strategy;
import dev.reweave.planner.bound.LowerBounds;
import dev.reweave.planner.constraints.Constraints;
import dev.reweave.planner.exact.ExactSearch;
import dev.reweave.planner.live.LivePlanner;
import dev.reweave.planner.model.Instance;
import dev.reweave.planner.model.Profile;
import dev.reweave.planner.model.Shortlist;
import dev.reweave.planner.model.SideBySide;
import dev.reweave.planner.paper.PaperAlgorithm;
import dev.reweave.planner.reroute.Rerouting;
import dev.reweave.planner.schedule.Reordering;
import dev.reweave.planner.shortest.Portfolio;
import dev.reweave.planner.shortest.RoomMaker;
import dev.reweave.primitive.Steps;
import java.util.List;
import java.util.Optional;

/**
 * One strategy's steps for one connected part, by the ids of that part.
 *
 * @param stages one, or a live plan's two; none if no plan was found. They may break a degree limit
 */
record PartPlan(List<Profile> stages, int lowerBound, int paperLength, List<String> warnings) {
  /** The paper's plan and the lower bound, which every strategy reports. */
  private record Baseline(Steps paper, int lowerBound) {
    static Baseline of(Instance instance) {
      PaperAlgorithm paper = new PaperAlgorithm(instance);
      return new Baseline(
          paper.steps,
          Math.max(LowerBounds.byDetours(instance), LowerBounds.byForests(instance, paper)));
    }

    PartPlan beside(List<Profile> stages) {
      return new PartPlan(stages, lowerBound, paper.size(), List.of());
    }
  }

  static PartPlan of(Instance instance, Strategy strategy) {
    instance.monitor.entered(Monitor.Phase.BASELINE);
    if (FailureDetour.isNeeded(instance)) {
      return Baseline.of(instance)
          .beside(
              new FailureDetour(instance)
                  .plan(strategy == Strategy.LIVE, working -> of(working, strategy).stages));
    }
    return switch (strategy) {
      case PAPER -> paper(instance);
      case LIVE -> live(instance);
      case BEST -> best(instance);
      case EXACT -> shortest(instance, true);
    };
  }

  /** Whether it keeps to all constraints, the demands too. */
  boolean suits(Instance instance) {
    return isAllowed() && instance.breachIn(joined(stages)).isEmpty();
  }

  boolean isAllowed() {
    return !stages.isEmpty() && stages.stream().allMatch(Profile::isAllowed);
  }

  private static PartPlan paper(Instance instance) {
    Baseline baseline = Baseline.of(instance);
    return baseline.beside(List.of(reordered(instance, Profile.of(instance, baseline.paper))));
  }

  private static PartPlan live(Instance instance) {
    Baseline baseline = Baseline.of(instance);
    instance.monitor.entered(Monitor.Phase.SEARCHING);
    return baseline.beside(LivePlanner.plan(instance));
  }

  /**
   * A limit steers the search, sometimes to a shorter plan, which then serves without the limit
   * too.
   */
  private static PartPlan best(Instance instance) {
    PartPlan free = shortest(instance, false);
    if (free.stages.isEmpty() || free.length() == free.lowerBound) {
      return free;
    }
    AmpleLimit limit = AmpleLimit.of(instance);
    if (!limit.mayBeat(free.stages.get(0))) {
      return free;
    }
    PartPlan limited = shortest(limit.imposed(), false);
    return limited.isAllowed() && limited.length() < free.length()
        ? new PartPlan(limited.stages, free.lowerBound, free.paperLength, free.warnings)
        : free;
  }

  private int length() {
    return stages.stream().mapToInt(Profile::length).sum();
  }

  private static PartPlan shortest(Instance instance, boolean exact) {
    PartPlan direct = search(instance, exact);
    return direct.stages.isEmpty()
        ? RoomMaker.of(instance).map(roomMaker -> direct.after(roomMaker, instance)).orElse(direct)
        : direct;
  }

  /** A plan that first makes room, with the figures of this one, which found none. */
  private PartPlan after(RoomMaker.Result roomMaker, Instance instance) {
    PartPlan rest =
        search(
            new Instance(
                roomMaker.topology(), instance.target, instance.constraints, instance.monitor),
            false);
    Steps steps = new Steps();
    steps.addAll(roomMaker.steps());
    steps.addAll(joined(rest.stages));
    return rest.stages.isEmpty()
        ? this
        : new PartPlan(
            List.of(reordered(instance, Profile.of(instance, steps))),
            lowerBound,
            paperLength,
            List.of());
  }

  private static PartPlan search(Instance instance, boolean exact) {
    Shortlist shortlist = new Shortlist(instance);
    SideBySide<Baseline, Portfolio> opening =
        SideBySide.run(
            () -> Baseline.of(instance), () -> Portfolio.openedWithHub(instance, shortlist));
    Steps paper = opening.first().paper;
    int knownBound = opening.first().lowerBound;
    shortlist.offer(paper);
    instance.monitor.entered(Monitor.Phase.SEARCHING);
    opening.second().search(knownBound);
    if (instance.constraints.demands().any()
        || instance.constraints.rules().hasObstacles()
        || (shortlist.isEmpty() && instance.constraints.rules().forbidsAny())) {
      // Slides stop at outbound-only nodes and know of no policy, while growing suits both.
      LivePlanner.attempt(instance).map(PartPlan::joined).ifPresent(shortlist::offer);
    }
    Rerouting.improve(instance, shortlist, knownBound);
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

  private static Steps joined(List<Profile> stages) {
    Steps steps = new Steps();
    stages.forEach(stage -> steps.addAll(stage.steps()));
    return steps;
  }

  /** Fewer rounds must not cost a higher peak. */
  private static Profile reordered(Instance instance, Profile plan) {
    Constraints constraints =
        instance.constraints.cappedAt(instance.nodeCount, node -> plan.peakDegree());
    Profile reordered =
        new Reordering(instance.source, constraints, instance.monitor).improve(plan);
    return instance.breachIn(reordered.steps()).isEmpty() ? reordered : plan;
  }
}
