package dev.reweave.supervisor.plan.storage;

import dev.reweave.supervisor.overlay.Overlay;
import dev.reweave.supervisor.plan.Plan;
import dev.reweave.supervisor.plan.PlanState;
import dev.reweave.supervisor.store.Database;
import dev.reweave.web.Problem;
import dev.reweave.web.ProblemCode;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/**
 * While an overlay has an intent, only its own plans and drains may start. The caller holds the
 * lock.
 */
@Component
public class IntentGate {
  private final Database database;

  IntentGate(Database database) {
    this.database = database;
  }

  public void requireAdmissible(Overlay locked, PlanRequest request, boolean drains) {
    if (request.byIntent()
        && (!exists("intents WHERE overlay_id = ? AND turn = ?", locked.id(), request.intentTurn())
            || exists(
                "plans WHERE overlay_id = ? AND by_intent AND state IN ('PLANNING', 'RUNNING',"
                    + " 'PAUSED')",
                locked.id()))) {
      throw new Problem(ProblemCode.STALE_PLAN, "The intent has changed, or has a plan already.");
    }
    if (request.execute() && !request.byIntent() && !drains && hasIntent(locked)) {
      throw refusal(locked);
    }
  }

  public boolean admitsStart(Overlay locked, Plan plan) {
    return plan.byIntent()
        || !hasIntent(locked)
        || exists("plans WHERE id = ? AND drains IS NOT NULL", plan.id());
  }

  public void markDrain(Plan plan, String node) {
    database.sql("UPDATE plans SET drains = ? WHERE id = ?", node, plan.id()).update();
  }

  /** From the start of its drain a node stays out of the shape, unless the drain is given up. */
  public void noteState(Plan plan, PlanState state) {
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

  public static Problem refusal(Overlay overlay) {
    return new Problem(ProblemCode.INTENT_ACTIVE, causeOfRefusal(overlay));
  }

  public static String causeOfRefusal(Overlay overlay) {
    return "'%s' has an intent, which would undo this plan. Change the intent, or end it with DELETE /api/v1/overlays/%1$s/intent. Only a drain can run beside it."
        .formatted(overlay.name());
  }

  private boolean hasIntent(Overlay overlay) {
    return exists("intents WHERE overlay_id = ?", overlay.id());
  }

  private boolean exists(String rows, @Nullable Object... parameters) {
    return database.sql("SELECT count(*) FROM " + rows, parameters).query(Long.class).single() > 0;
  }
}
