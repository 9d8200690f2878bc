package dev.reweave.supervisor.plan.conditions;

import dev.reweave.refusal.Refusal;
import dev.reweave.supervisor.overlay.Overlay;
import dev.reweave.supervisor.plan.Plan;
import dev.reweave.supervisor.plan.PlanState;
import dev.reweave.supervisor.plan.storage.PlanRequest;
import dev.reweave.targets.Target;
import java.util.Optional;

/**
 * A feature that may keep a plan from being made or started. The caller holds the overlay's lock.
 */
public interface PlanGate {
  /** Throws a problem if no such plan may be made. */
  default void requireAdmissible(Overlay locked, PlanRequest request, Target target) {}

  default void created(Plan plan, Target target) {}

  Optional<Refusal> obstacleToStart(Overlay locked, Plan plan);

  default void movesTo(Plan plan, PlanState state) {}
}
