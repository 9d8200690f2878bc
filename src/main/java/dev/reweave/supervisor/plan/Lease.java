package dev.reweave.supervisor.plan;

import dev.reweave.supervisor.overlay.Overlay;
import java.util.concurrent.CancellationException;
import java.util.function.BiFunction;

/**
 * One worker's right to work on one plan. Every write checks it under the overlay's lock, so a
 * worker that was paused, cancelled or replaced changes nothing, however late it learns of that.
 */
public abstract class Lease {
  protected Lease() {}

  /** The plan as last seen, which may be a moment old. */
  public abstract Plan plan();

  /** Throws {@link CancellationException} if the lease is known to be lost. */
  public abstract void check();

  /**
   * Writes in one transaction if the lease still holds, and otherwise throws as {@link #check}
   * does.
   */
  public abstract <T> T write(BiFunction<Overlay, Plan, T> work);
}
