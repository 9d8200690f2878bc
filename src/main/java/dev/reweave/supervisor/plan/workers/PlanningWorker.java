package dev.reweave.supervisor.plan.workers;

import dev.reweave.planner.Monitor;
import dev.reweave.planner.Strategy;
import dev.reweave.planner.constraints.Constraints;
import dev.reweave.planner.pipeline.Planner;
import dev.reweave.planner.pipeline.Solution;
import dev.reweave.protocol.Transaction.Phase;
import dev.reweave.refusal.ErrorCode;
import dev.reweave.refusal.Refusal;
import dev.reweave.rules.OverlayRules;
import dev.reweave.supervisor.overlay.HeapBudget;
import dev.reweave.supervisor.overlay.Overlay;
import dev.reweave.supervisor.overlay.Overlays;
import dev.reweave.supervisor.plan.Failure;
import dev.reweave.supervisor.plan.Lease;
import dev.reweave.supervisor.plan.Plan;
import dev.reweave.supervisor.plan.PlanState;
import dev.reweave.supervisor.plan.PlanWorker;
import dev.reweave.supervisor.plan.conditions.ConditionSources;
import dev.reweave.supervisor.plan.conditions.Conditions;
import dev.reweave.supervisor.plan.conditions.PlanGates;
import dev.reweave.supervisor.plan.lifecycle.PlanLifecycle;
import dev.reweave.supervisor.plan.storage.PlanRows;
import dev.reweave.supervisor.plan.storage.PlanSteps;
import dev.reweave.supervisor.plan.storage.PlanTopologies;
import dev.reweave.supervisor.plan.storage.PostedSteps;
import dev.reweave.targets.resilience.Outlook;
import dev.reweave.topology.Topology;
import org.springframework.stereotype.Component;

/** Computes a plan, and stores its steps together with its new state. */
@Component
record PlanningWorker(
    PlanLifecycle plans,
    PlanRows rows,
    PlanSteps steps,
    PlanTopologies ends,
    PlanSettings settings,
    Overlays overlays,
    ConditionSources conditions,
    PostedSteps posted,
    HeapBudget heap,
    PlanGates gates)
    implements PlanWorker {
  private static final long POSTED_STEP_POLL_MILLIS = 100;

  @Override
  public boolean takes(Plan plan) {
    return plan.state() == PlanState.PLANNING;
  }

  @Override
  public int capacity() {
    return settings.threads();
  }

  @Override
  public void work(Lease lease) throws InterruptedException {
    Plan asked = lease.plan();
    PlanTopologies.Sizes sizes = ends.sizes(asked);
    long liveChanges =
        asked.strategy() == Strategy.LIVE ? (long) sizes.missing() + sizes.excess() : 0;
    try (HeapBudget.Share unused =
        heap.awaitRoomToPlan(sizes.nodes(), sizes.links(), liveChanges, lease::check)) {
      Topology source = ends.topology(asked, PlanTopologies.Side.SOURCE);
      Topology target = ends.topology(asked, PlanTopologies.Side.TARGET);
      Conditions present = conditions.read(overlays.withId(asked.overlayId()));
      Solution solution = plan(lease, source, target, present.rules(source, asked.maxDegree()));
      Outlook outlook =
          Outlook.of(
              present.failing().removedFrom(source),
              present.failing().removedFrom(target),
              present.withoutTransit());
      while (!lease.write((overlay, plan) -> store(overlay, plan, solution, outlook))) {
        Thread.sleep(POSTED_STEP_POLL_MILLIS);
      }
    }
  }

  private Solution plan(Lease lease, Topology source, Topology target, OverlayRules rules) {
    Plan asked = lease.plan();
    Constraints constraints = Constraints.of(rules).avoiding(asked.avoided(), source.names());
    return Planner.plan(
        source,
        target,
        asked.strategy(),
        constraints,
        new Monitor() {
          @Override
          public void entered(Phase phase) {
            lease.write((overlay, plan) -> rows.enterPhase(plan, phase));
          }

          @Override
          public void checkpoint() {
            lease.check();
          }
        });
  }

  /** Stores nothing, and says so, if the plan would start beside a posted step. */
  private boolean store(Overlay locked, Plan plan, Solution solution, Outlook outlook) {
    if (plan.executeWhenReady() && posted.anyOn(locked)) {
      return false;
    }
    steps.store(plan, solution.steps());
    rows.describe(plan, solution, outlook);
    boolean stale = locked.revision() != plan.baseRevision();
    Plan stored = plans.moveTo(plan, stale ? PlanState.STALE : PlanState.READY);
    if (!stale && plan.executeWhenReady()) {
      start(locked, stored);
    }
    return true;
  }

  private void start(Overlay locked, Plan ready) {
    Refusal obstacle = gates.obstacleToStart(locked, ready).orElse(null);
    if (obstacle != null) {
      plans.fail(
          ready,
          new Failure(obstacle.code().name(), String.valueOf(obstacle.getMessage()), null, null));
    } else if (locked.runningPlan() == null) {

      plans.moveTo(ready, PlanState.RUNNING);
    } else {
      plans.fail(
          ready,
          new Failure(
              ErrorCode.PLAN_RUNNING.name(),
              "Plan "
                  + locked.runningPlan()
                  + " started first, so no step was applied. Make a new plan.",
              null,
              null));
    }
  }
}
