package dev.reweave.supervisor.execution;

import dev.reweave.primitive.LocalNodes;
import dev.reweave.primitive.Network;
import dev.reweave.primitive.Step;
import dev.reweave.primitive.Steps;
import dev.reweave.supervisor.overlay.Overlay;
import dev.reweave.supervisor.overlay.Overlays;
import dev.reweave.supervisor.overlay.Topologies;
import dev.reweave.supervisor.plan.Failure;
import dev.reweave.supervisor.plan.Lease;
import dev.reweave.supervisor.plan.Plan;
import dev.reweave.supervisor.plan.PlanContents;
import dev.reweave.supervisor.plan.PlanState;
import dev.reweave.supervisor.plan.PlanWorker;
import dev.reweave.supervisor.plan.Plans;
import dev.reweave.web.ProblemCode;
import org.springframework.stereotype.Component;

/**
 * Runs a plan on nodes in this process. Each batch of steps is stored with the progress it makes.
 */
@Component
class EmbeddedRunner implements PlanWorker {
  private static final long THROTTLED_PAUSE_MILLIS = 100;

  private final Topologies topologies;
  private final Overlays overlays;
  private final Plans plans;
  private final PlanContents contents;

  EmbeddedRunner(Topologies topologies, Overlays overlays, Plans plans, PlanContents contents) {
    this.topologies = topologies;
    this.overlays = overlays;
    this.plans = plans;
    this.contents = contents;
  }

  @Override
  public PlanState state() {
    return PlanState.RUNNING;
  }

  @Override
  public int capacity() {
    return 64;
  }

  @Override
  public void work(Lease lease) throws InterruptedException {
    Plan plan = lease.plan();
    Network network = new Network(topologies.current(overlays.withId(plan.overlayId())).topology());
    Throttle throttle = new Throttle();
    while (plan.state() == PlanState.RUNNING) {
      lease.check();
      int allowed = throttle.allowance(lease.plan().stepsPerSecond());
      Steps batch = new Steps();
      if (plan.applied() < plan.length()) {
        batch = contents.someSteps(plan, plan.applied(), allowed);
      }
      if (batch.size() > 0 || plan.applied() == plan.length()) {
        plan = apply(lease, network, batch);
      }
      throttle.spend(batch.size());
      if (batch.size() == allowed) {
        Thread.sleep(THROTTLED_PAUSE_MILLIS);
      }
    }
  }

  private Plan apply(Lease lease, Network network, Steps batch) {
    Steps accepted = new Steps();
    for (Step<Integer> step : batch) {
      LocalNodes.Rejection rejection = network.offer(step);
      if (rejection != null) {
        return lease.write((overlay, plan) -> fail(store(overlay, plan, accepted), rejection));
      }
      accepted.add(step);
    }
    return lease.write(
        (overlay, plan) -> {
          Plan advanced = store(overlay, plan, accepted);
          return advanced.applied() == plan.length()
              ? plans.moveTo(advanced, PlanState.COMPLETED)
              : advanced;
        });
  }

  private Plan store(Overlay overlay, Plan plan, Steps steps) {
    if (steps.size() == 0) {
      return plan;
    }
    topologies.append(overlay, steps);
    plans.outdate(overlay);
    return plans.advance(plan, plan.applied() + steps.size());
  }

  private Plan fail(Plan plan, LocalNodes.Rejection rejection) {
    String detail =
        "'%s' rejected step %d: %s The %d steps before it were applied. Post the target again."
            .formatted(
                rejection.node(), plan.applied(), rejection.verdict().detail(), plan.applied());
    return plans.fail(
        plan,
        new Failure(
            ProblemCode.PRIMITIVE_REJECTED.name(), detail, plan.applied(), rejection.node()));
  }
}
