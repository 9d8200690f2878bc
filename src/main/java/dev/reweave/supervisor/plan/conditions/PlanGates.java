package dev.reweave.supervisor.plan.conditions;

import dev.reweave.refusal.Refusal;
import dev.reweave.supervisor.overlay.Overlay;
import dev.reweave.supervisor.plan.Plan;
import dev.reweave.supervisor.plan.storage.PlanRequest;
import dev.reweave.targets.Target;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.springframework.stereotype.Component;

/** Asks every {@link PlanGate}. */
@Component
public class PlanGates {
  private final List<PlanGate> gates;

  PlanGates(List<PlanGate> gates) {
    this.gates = gates;
  }

  /** Stores a plan by {@code insert} if every gate admits it. */
  public Plan admit(Overlay locked, PlanRequest request, Target target, Supplier<Plan> insert) {
    gates.forEach(gate -> gate.requireAdmissible(locked, request, target));
    Plan plan = insert.get();
    gates.forEach(gate -> gate.created(plan, target));
    return plan;
  }

  public Optional<Refusal> obstacleToStart(Overlay locked, Plan plan) {
    return gates.stream().flatMap(gate -> gate.obstacleToStart(locked, plan).stream()).findFirst();
  }
}
