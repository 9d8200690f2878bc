package dev.reweave.supervisor.execution;

import dev.reweave.primitive.LocalNodes;
import dev.reweave.primitive.Network;
import dev.reweave.primitive.Step;
import dev.reweave.primitive.Steps;
import dev.reweave.supervisor.overlay.HeapBudget;
import dev.reweave.supervisor.overlay.Overlay;
import dev.reweave.supervisor.overlay.Overlays;
import dev.reweave.supervisor.overlay.Topologies;
import dev.reweave.supervisor.plan.Applied;
import dev.reweave.supervisor.plan.Failure;
import dev.reweave.supervisor.plan.Lease;
import dev.reweave.supervisor.plan.Plan;
import dev.reweave.supervisor.plan.PlanContents;
import dev.reweave.supervisor.plan.PlanState;
import dev.reweave.supervisor.plan.PlanWorker;
import dev.reweave.supervisor.plan.Plans;
import dev.reweave.supervisor.plan.storage.PlanTopologies;
import java.util.List;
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

  private final StepRecorder recorder;
  private final PlanTopologies ends;
  private final HeapBudget heap;

  EmbeddedRunner(
      Topologies topologies,
      Overlays overlays,
      Plans plans,
      PlanContents contents,
      StepRecorder recorder,
      PlanTopologies ends,
      HeapBudget heap) {
    this.ends = ends;
    this.heap = heap;
    this.recorder = recorder;
    this.topologies = topologies;
    this.overlays = overlays;
    this.plans = plans;
    this.contents = contents;
  }

  @Override
  public boolean takes(Plan plan) {
    return plan.state() == PlanState.RUNNING && plan.mode() == Overlay.Mode.EMBEDDED;
  }

  @Override
  public int capacity() {
    return 64;
  }

  @Override
  public void work(Lease lease) throws InterruptedException {
    PlanTopologies.Sizes sizes = ends.sizes(lease.plan());
    // Once for the nodes' links as they change, and once for the snapshots that are stored of them.
    try (HeapBudget.Share unused =
        heap.awaitRoomToHold(sizes.nodes(), 2 * sizes.links(), lease::check)) {
      run(lease);
    }
  }

  private void run(Lease lease) throws InterruptedException {
    Plan plan = lease.plan();
    Network network = new Network(topologies.current(overlays.withId(plan.overlayId())).topology());
    Throttle throttle = new Throttle();
    while (plan.state() == PlanState.RUNNING) {
      lease.check();
      int allowed = throttle.allowance(lease.plan().stepsPerSecond());
      int next = plan.applied().prefix();
      Steps batch = next < plan.length() ? contents.someSteps(plan, next, allowed) : new Steps();
      if (batch.size() > 0 || next == plan.length()) {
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
          return advanced.applied().count() == plan.length()
              ? plans.moveTo(advanced, PlanState.COMPLETED)
              : advanced;
        });
  }

  private Plan store(Overlay overlay, Plan plan, Steps steps) {
    return recorder.record(
        overlay, plan, steps, new Applied(plan.applied().prefix() + steps.size(), List.of()));
  }

  private Plan fail(Plan plan, LocalNodes.Rejection rejection) {
    return plans.fail(
        plan,
        Failure.rejected(
            plan.applied().prefix(), rejection.node(), recorder.counted(rejection.verdict())));
  }
}
