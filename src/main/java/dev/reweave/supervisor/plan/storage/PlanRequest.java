package dev.reweave.supervisor.plan.storage;

import dev.reweave.planner.Strategy;
import org.jspecify.annotations.Nullable;

/** What a client asks of a new plan, besides its target. */
public record PlanRequest(
    Strategy strategy,
    @Nullable Integer maxDegree,
    boolean execute,
    @Nullable Double stepsPerSecond,
    @Nullable Long baseRevision,
    @Nullable String idempotencyKey,
    String bodyDigest) {
  /** Tells a repeat of this request from another that reuses its key. */
  public String digest() {
    return "%s %s %s %s %s %s"
        .formatted(strategy, maxDegree, execute, stepsPerSecond, baseRevision, bodyDigest);
  }
}
