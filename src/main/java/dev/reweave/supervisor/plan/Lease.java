package dev.reweave.supervisor.plan;

import dev.reweave.supervisor.overlay.Overlay;
import java.util.concurrent.CancellationException;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * One worker's right to work on one plan. Every write checks it under the overlay's lock, so a
 * worker that was paused, cancelled or replaced changes nothing, however late it learns of that.
 */
public final class Lease {
  final String token;

  private final Plans plans;
  private volatile Plan plan;
  private volatile boolean revoked;

  Lease(Plans plans, Plan plan, String token) {
    this.plans = plans;
    this.plan = plan;
    this.token = token;
  }

  /** The plan as last seen, which may be a moment old. */
  public Plan plan() {
    return plan;
  }

  /** Throws {@link CancellationException} if the lease is known to be lost. */
  public void check() {
    if (revoked) {
      throw new CancellationException();
    }
  }

  /**
   * Writes in one transaction if the lease still holds, and otherwise throws as {@link #check}
   * does.
   */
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
