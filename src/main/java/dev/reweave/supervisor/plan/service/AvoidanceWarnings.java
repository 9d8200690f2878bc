package dev.reweave.supervisor.plan.service;

import dev.reweave.planner.constraints.Avoidance;
import dev.reweave.refusal.Refusal;
import dev.reweave.supervisor.plan.conditions.Conditions;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** What a plan says about the nodes that it waits for or avoids. */
final class AvoidanceWarnings {
  private AvoidanceWarnings() {}

  static List<String> of(Avoidance avoidance, Conditions conditions) {
    List<String> silent = conditions.silent();
    List<String> warnings = new ArrayList<>();
    List<String> awaited =
        silent.stream().filter(Set.copyOf(avoidance.awaited())::contains).toList();
    if (!awaited.isEmpty()) {
      warnings.add(
          "No report came from "
              + Refusal.sample(awaited)
              + ". Steps that need them will wait. With partial=true, the plan does what can be"
              + " done without them.");
    }
    List<String> passed =
        silent.stream().filter(Set.copyOf(avoidance.avoided())::contains).toList();
    if (!passed.isEmpty()) {
      warnings.add(
          "No report came from "
              + Refusal.sample(passed)
              + ", so the plan avoids "
              + (passed.size() == 1 ? "it." : "them."));
    }
    List<String> unadmitted =
        conditions.unadmitted().stream().filter(Set.copyOf(avoidance.avoided())::contains).toList();
    if (!unadmitted.isEmpty()) {
      warnings.add(
          "The plan avoids "
              + Refusal.sample(unadmitted)
              + ", since admissions are lacking between them and others. GET /overlays/{name}/nodes"
              + " shows who has signed.");
    }
    avoidance.risk().ifPresent(warnings::add);
    return warnings;
  }
}
