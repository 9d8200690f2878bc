package dev.reweave.supervisor.intent;

import dev.reweave.refusal.ErrorCode;
import dev.reweave.refusal.Refusal;
import dev.reweave.supervisor.overlay.Overlay;
import dev.reweave.supervisor.plan.Plan;
import dev.reweave.supervisor.plan.PlanState;
import dev.reweave.supervisor.plan.conditions.PlanGate;
import dev.reweave.supervisor.plan.storage.PlanRequest;
import dev.reweave.supervisor.store.Database;
import dev.reweave.targets.Drain;
import dev.reweave.targets.Target;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/**
 * While an overlay has an intent, only its own plans and drains may start. The caller holds the
 * lock.
 */
@Component
record IntentGate(Database database) implements PlanGate {

  @Override
  public void requireAdmissible(Overlay locked, PlanRequest request, Target target) {
    if (request.byIntent()
        && (!exists("intents WHERE overlay_id = ? AND turn = ?", locked.id(), request.intentTurn())
            || exists(
                "plans WHERE overlay_id = ? AND by_intent AND state IN ('PLANNING', 'RUNNING',"
                    + " 'PAUSED')",
                locked.id()))) {
      throw new Refusal(ErrorCode.STALE_PLAN, "The intent has changed, or has a plan already.");
    }
    if (request.execute()
        && !request.byIntent()
        && !(target instanceof Drain)
        && hasIntent(locked)) {
      throw refusal(locked);
    }
  }

  @Override
  public Optional<Refusal> obstacleToStart(Overlay locked, Plan plan) {
    return plan.byIntent()
            || !hasIntent(locked)
            || exists("plans WHERE id = ? AND drains IS NOT NULL", plan.id())
        ? Optional.empty()
        : Optional.of(refusal(locked));
  }

  @Override
  public void created(Plan plan, Target target) {
    if (target instanceof Drain drain) {
      database.sql("UPDATE plans SET drains = ? WHERE id = ?", drain.node(), plan.id()).update();
    }
  }

  /** From the start of its drain a node stays out of the shape, unless the drain is given up. */
  @Override
  public void movesTo(Plan plan, PlanState state) {
    if (state == PlanState.RUNNING) {
      database
          .sql(
              "INSERT INTO drained_nodes (overlay_id, name, plan_id) SELECT p.overlay_id, p.drains,"
                  + " p.id FROM plans p JOIN intents i ON i.overlay_id = p.overlay_id WHERE p.id ="
                  + " ? AND p.drains IS NOT NULL ON CONFLICT DO NOTHING",
              plan.id())
          .update();
    } else if (state == PlanState.FAILED
        || state == PlanState.CANCELLED
        || state == PlanState.STALE) {
      database
          .sql(
              "DELETE FROM drained_nodes WHERE overlay_id = ? AND plan_id = ?",
              plan.overlayId(),
              plan.id())
          .update();
    }
  }

  private static Refusal refusal(Overlay overlay) {
    return new Refusal(
        ErrorCode.INTENT_ACTIVE,
        "'%s' has an intent, which would undo this plan. Change the intent, or end it with DELETE /api/v1/overlays/%1$s/intent or 'reweave intent clear %1$s'. Only a drain can run beside it."
            .formatted(overlay.name()));
  }

  private boolean hasIntent(Overlay overlay) {
    return exists("intents WHERE overlay_id = ?", overlay.id());
  }

  private boolean exists(String rows, @Nullable Object... parameters) {
    return database.sql("SELECT count(*) FROM " + rows, parameters).query(Long.class).single() > 0;
  }
}
