package dev.reweave.supervisor.plan.lifecycle;

import dev.reweave.supervisor.overlay.Overlay;
import dev.reweave.supervisor.overlay.Overlays;
import dev.reweave.supervisor.plan.Applied;
import dev.reweave.supervisor.plan.Failure;
import dev.reweave.supervisor.plan.Plan;
import dev.reweave.supervisor.plan.PlanState;
import dev.reweave.supervisor.plan.WaitingFor;
import dev.reweave.supervisor.plan.conditions.PlanGate;
import dev.reweave.supervisor.plan.storage.PlanRows;
import java.util.List;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** The changes that workers make to a plan, each under its overlay's lock. */
@Component
public class PlanLifecycle {
  private final Overlays overlays;
  private final PlanRows rows;

  private final List<PlanGate> gates;

  PlanLifecycle(Overlays overlays, PlanRows rows, List<PlanGate> gates) {
    this.gates = gates;
    this.overlays = overlays;
    this.rows = rows;
  }

  public Plan withId(String id) {
    return rows.withId(id);
  }

  /** Runs work under the lock of a plan's overlay, on both as they then are. */
  public <T> T locked(String id, BiFunction<Overlay, Plan, T> work) {
    return overlays.locked(withId(id).overlayId(), overlay -> work.apply(overlay, withId(id)));
  }

  /** Changes the state. That voids the lease, so whoever worked on the plan can write no more. */
  public Plan moveTo(Plan plan, PlanState state) {
    PlanState present = withId(plan.id()).state();
    if (!present.successors().contains(state)) {
      throw new IllegalStateException("A plan that is " + present + " cannot become " + state);
    }
    if (state == PlanState.RUNNING) {
      overlays.claim(plan.overlayId(), plan.id());
    } else {
      overlays.release(plan.overlayId(), plan.id());
    }
    gates.forEach(gate -> gate.movesTo(plan, state));
    return rows.storeState(plan, state);
  }

  public Plan fail(Plan plan, Failure failure) {
    rows.storeFailure(plan, failure);
    return moveTo(plan, PlanState.FAILED);
  }

  public Plan advance(Plan plan, Applied applied) {
    return rows.advance(plan, applied);
  }

  public Plan showWait(Plan plan, @Nullable WaitingFor cause) {
    return rows.showWait(plan, cause);
  }

  public void warn(Plan plan, String warning) {
    rows.warn(plan, warning);
  }

  /** Marks the plans that wait on an overlay as stale, after its topology has changed. */
  public void outdate(Overlay locked) {
    rows.waitingOn(locked).forEach(plan -> moveTo(plan, PlanState.STALE));
  }

  /** Has every running plan taken up anew, by a worker that reads its settings afresh. */
  public void restartRunning() {
    for (Plan plan : rows.active()) {
      if (plan.state() == PlanState.RUNNING) {
        locked(
            plan.id(),
            (overlay, current) -> {
              rows.storeLease(current, null);
              return current;
            });
      }
    }
  }
}
