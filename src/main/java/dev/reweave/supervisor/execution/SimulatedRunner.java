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
import dev.reweave.supervisor.plan.PlanState;
import dev.reweave.supervisor.plan.PlanWorker;
import dev.reweave.supervisor.plan.lifecycle.PlanLifecycle;
import dev.reweave.supervisor.plan.storage.PlanSteps;
import dev.reweave.supervisor.plan.storage.PlanTopologies;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.springframework.stereotype.Component;

/**
 * Runs a plan on nodes in this process. Each batch of steps is stored with the progress it makes.
 */
@Component
record SimulatedRunner(
    Topologies topologies,
    Overlays overlays,
    PlanLifecycle plans,
    PlanSteps contents,
    StepRecorder recorder,
    PlanTopologies ends,
    HeapBudget heap)
    implements PlanWorker {
  private static final long THROTTLED_PAUSE_MILLIS = 100;

  /** Longer than Retry-After. Longer turns would reload the topology less often. */
  private static final Duration HEAP_TURN = Duration.ofSeconds(3);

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
    Throttle throttle = new Throttle();
    while (true) {
      // Once for the nodes' links as they change, and once for the snapshots that are stored of
      // them.
      try (HeapBudget.Share unused =
          heap.awaitRoomToHold(sizes.nodes(), 2 * sizes.links(), lease::check)) {
        if (runToTheEnd(lease, throttle)) {
          return;
        }
      }
      Thread.sleep(HEAP_TURN.toMillis());
    }
  }

  /** Returns false to let other work have the heap, which a throttled plan could hold for days. */
  private boolean runToTheEnd(Lease lease, Throttle throttle) throws InterruptedException {
    Plan plan = plans.withId(lease.plan().id());
    Network network = new Network(topologies.current(overlays.withId(plan.overlayId())).topology());
    Instant turnEnds = Instant.now().plus(HEAP_TURN);
    while (plan.state() == PlanState.RUNNING) {
      lease.check();
      int allowed = throttle.allowance(lease.plan().stepsPerSecond());
      int next = plan.applied().prefix();
      int end = next < plan.barrier() ? plan.barrier() : plan.length();
      Steps batch =
          next < end ? contents.someSteps(plan, next, Math.min(allowed, end - next)) : new Steps();
      if (batch.size() > 0 || next == end) {
        plan = apply(lease, network, batch);
      }
      throttle.spend(batch.size());
      if (batch.size() == allowed) {
        if (plan.state() == PlanState.RUNNING
            && Instant.now().isAfter(turnEnds)
            && heap.wasShortWithin(HEAP_TURN)) {
          return false;
        }
        Thread.sleep(THROTTLED_PAUSE_MILLIS);
      }
    }
    return true;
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
          Plan advanced = plan.holdsAtBarrier() ? plan : store(overlay, plan, accepted);
          if (advanced.holdsAtBarrier()) {
            return plans.moveTo(advanced, PlanState.PAUSED);
          }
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
