package dev.reweave.supervisor.plan.workers;

import dev.reweave.supervisor.overlay.Overlay;
import dev.reweave.supervisor.plan.Lease;
import dev.reweave.supervisor.plan.Plan;
import dev.reweave.supervisor.plan.lifecycle.PlanLifecycle;
import java.util.concurrent.CancellationException;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** A lease that this supervisor holds, by a token in the plan's row. */
final class HeldLease extends Lease {
  final String token;

  private final PlanLifecycle plans;
  private volatile Plan plan;
  private volatile boolean revoked;

  HeldLease(PlanLifecycle plans, Plan plan, String token) {
    this.plans = plans;
    this.plan = plan;
    this.token = token;
  }

  @Override
  public Plan plan() {
    return plan;
  }

  @Override
  public void check() {
    if (revoked) {
      throw new CancellationException();
    }
  }

  @Override
  public <T> T write(BiFunction<Overlay, Plan, T> work) {
    return plans.locked(
        plan.id(),
        (overlay, current) -> {
          observe(current);
          check();
          return work.apply(overlay, current);
        });
  }

  void observe(@Nullable Plan current) {
    if (current != null && token.equals(current.lease())) {
      plan = current;
    } else {
      revoked = true;
    }
  }
}
