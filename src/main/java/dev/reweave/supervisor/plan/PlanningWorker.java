package dev.reweave.supervisor.plan;

import dev.reweave.planner.DegreeLimits;
import dev.reweave.planner.Monitor;
import dev.reweave.planner.Planner;
import dev.reweave.planner.Solution;
import dev.reweave.supervisor.overlay.HeapBudget;
import dev.reweave.supervisor.overlay.Overlay;
import dev.reweave.supervisor.overlay.Overlays;
import dev.reweave.topology.Topology;
import dev.reweave.web.ProblemCode;
import org.springframework.stereotype.Component;

/** Computes a plan, and stores its steps together with its new state. */
@Component
class PlanningWorker implements PlanWorker {
  private final Plans plans;
  private final PlanContents contents;
  private final PlanSettings settings;

  private final Overlays overlays;
  private final LiveNodes nodes;
  private final HeapBudget heap;

  PlanningWorker(
      Plans plans,
      PlanContents contents,
      PlanSettings settings,
      Overlays overlays,
      LiveNodes nodes,
      HeapBudget heap) {
    this.heap = heap;
    this.overlays = overlays;
    this.nodes = nodes;
    this.plans = plans;
    this.contents = contents;
    this.settings = settings;
  }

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
    Topology source = contents.topology(asked, PlanContents.Side.SOURCE);
    Topology target = source.withLinks(contents.topology(asked, PlanContents.Side.TARGET).links());
    try (HeapBudget.Share unused = heap.awaitRoomToPlan(source, target, lease::check)) {
      plan(lease, source, target);
    }
  }

  private void plan(Lease lease, Topology source, Topology target) {
    Plan asked = lease.plan();
    DegreeLimits limits = DegreeLimits.uniform(asked.maxDegree());
    if (asked.mode() == Overlay.Mode.AGENTS) {
      limits = limits.andOwn(nodes.linkLimits(overlays.withId(asked.overlayId()), source.names()));
    }
    Solution solution =
        Planner.plan(
            source,
            target,
            asked.strategy(),
            limits,
            new Monitor() {
              @Override
              public void entered(Phase phase) {
                lease.write((overlay, plan) -> plans.enterPhase(plan, phase));
              }

              @Override
              public void checkpoint() {
                lease.check();
              }
            });
    lease.write(
        (overlay, plan) -> {
          contents.storeSteps(plan, solution.steps());
          plans.describe(plan, solution);
          if (overlay.revision() != plan.baseRevision()) {
            return plans.moveTo(plan, PlanState.STALE);
          }
          Plan ready = plans.moveTo(plan, PlanState.READY);
          if (!plan.executeWhenReady()) {
            return ready;
          }
          return overlay.runningPlan() == null
              ? plans.moveTo(ready, PlanState.RUNNING)
              : plans.fail(
                  ready,
                  new Failure(
                      ProblemCode.PLAN_RUNNING.name(),
                      "Plan "
                          + overlay.runningPlan()
                          + " started first, so no step was applied. Post the target again.",
                      null,
                      null));
        });
  }
}
