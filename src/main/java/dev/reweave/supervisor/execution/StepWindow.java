package dev.reweave.supervisor.execution;

import static java.util.Objects.requireNonNull;

import dev.reweave.primitive.Step;
import dev.reweave.primitive.Steps;
import dev.reweave.supervisor.plan.Plan;
import dev.reweave.supervisor.plan.PlanContents;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;

/**
 * The next stretch of a plan's unapplied steps, of which those that share no node may run at once.
 */
final class StepWindow {
  private static final int SIZE = 1024;

  private final PlanContents contents;
  private final Plan plan;
  private final NavigableMap<Integer, Step<Integer>> open = new TreeMap<>();
  private final Set<Integer> appliedAhead;
  private int loaded;

  StepWindow(PlanContents contents, Plan plan) {
    this.contents = contents;
    this.plan = plan;
    appliedAhead = Set.copyOf(plan.applied().ahead());
    loaded = plan.applied().prefix();
  }

  /** The steps that wait for no earlier one; none once the plan is done. */
  List<Integer> ready() {
    while (loaded < plan.length() && (open.isEmpty() || loaded < open.firstKey() + SIZE)) {
      for (Step<Integer> step : contents.someSteps(plan, loaded, SIZE)) {
        if (!appliedAhead.contains(loaded)) {
          open.put(loaded, step);
        }
        loaded++;
      }
    }
    Set<Integer> taken = new HashSet<>();
    List<Integer> ready = new ArrayList<>();
    open.forEach(
        (index, step) -> {
          if (Collections.disjoint(taken, step.nodes())) {
            ready.add(index);
          }
          taken.addAll(step.nodes());
        });
    return ready;
  }

  Step<Integer> get(int index) {
    return requireNonNull(open.get(index));
  }

  Steps remove(List<Integer> indexes) {
    Steps steps = new Steps();
    indexes.forEach(index -> steps.add(requireNonNull(open.remove(index))));
    return steps;
  }
}
