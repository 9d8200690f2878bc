package dev.reweave.supervisor.plan;

import dev.reweave.supervisor.overlay.Overlay;
import dev.reweave.web.Problem;
import dev.reweave.web.ProblemCode;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** The changes of state that clients ask for. Each may be repeated without harm. */
@Component
class PlanControl {
  private final Plans plans;

  PlanControl(Plans plans) {
    this.plans = plans;
  }

  Plan execute(String id, @Nullable Double stepsPerSecond) {
    return plans.locked(
        id,
        (overlay, plan) ->
            switch (plan.state()) {
              case COMPLETED -> plan;
              case READY, PAUSED, RUNNING -> {
                if (stepsPerSecond != null) {
                  plans.throttle(plan, stepsPerSecond);
                }
                if (plan.state() == PlanState.RUNNING) {
                  yield plan.stoppingAs() == PlanState.PAUSED
                      ? plans.requestStop(plan, null)
                      : plans.withId(id);
                }
                overlay.requireIdle();
                yield plans.moveTo(plan, PlanState.RUNNING);
              }
              case STALE ->
                  throw new Problem(
                      ProblemCode.STALE_PLAN,
                      "The overlay '"
                          + overlay.name()
                          + "' has changed since this plan was made. Post the target again.");
              case PLANNING -> throw refusal(plan, "run", "Wait until it is READY.");
              case FAILED, CANCELLED -> throw refusal(plan, "run", "Post the target again.");
            });
  }

  Plan pause(String id) {
    return plans.locked(
        id,
        (overlay, plan) ->
            switch (plan.state()) {
              case PAUSED -> plan;
              case RUNNING -> plan.stoppingAs() == null ? stop(plan, PlanState.PAUSED) : plan;
              default -> throw refusal(plan, "be paused", "Only a RUNNING plan can.");
            });
  }

  Plan cancel(String id) {
    return plans.locked(
        id,
        (overlay, plan) ->
            switch (plan.state()) {
              case CANCELLED -> plan;
              case PLANNING, READY, RUNNING, PAUSED -> stop(plan, PlanState.CANCELLED);
              default -> throw refusal(plan, "be cancelled", "To undo its steps, revert it.");
            });
  }

  private Plan stop(Plan plan, PlanState state) {
    return plan.state() == PlanState.RUNNING && plan.mode() == Overlay.Mode.AGENTS
        ? plans.requestStop(plan, state)
        : plans.moveTo(plan, state);
  }

  private static Problem refusal(Plan plan, String action, String mend) {
    return new Problem(
        ProblemCode.INVALID_STATE,
        "The plan is " + plan.state() + " and cannot " + action + ". " + mend);
  }
}
