package dev.reweave.supervisor.plan.storage;

import dev.reweave.primitive.Steps;
import dev.reweave.supervisor.plan.Plan;
import org.springframework.stereotype.Component;

/** A plan's steps, for those who run them. */
@Component
public class PlanContents {
  private final PlanSteps steps;

  PlanContents(PlanSteps steps) {
    this.steps = steps;
  }

  /** Steps from an index on: at least one, and at most {@code limit}. */
  public Steps someSteps(Plan plan, int first, int limit) {
    return steps.someSteps(plan, first, limit);
  }
}
