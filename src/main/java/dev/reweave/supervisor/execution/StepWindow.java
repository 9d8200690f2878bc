package dev.reweave.supervisor.execution;

import static java.util.Objects.requireNonNull;

import dev.reweave.primitive.Step;
import dev.reweave.primitive.Steps;
import dev.reweave.supervisor.plan.Applied;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiFunction;

/**
 * The next stretch of a plan's unapplied steps, of which those that share no node may run at once.
 */
final class StepWindow {
  private static final int SIZE = 1024;

  private final BiFunction<Integer, Integer, Steps> stepsFrom;
  private final int length;
  private final int barrier;
  private final NavigableMap<Integer, Step<Integer>> open = new TreeMap<>();
  private final Set<Integer> appliedAhead;
  private int loaded;

  /** {@code stepsFrom} gives some steps from an index on, up to a limit. */
  StepWindow(
      BiFunction<Integer, Integer, Steps> stepsFrom, int length, int barrier, Applied applied) {
    this.barrier = barrier;
    this.stepsFrom = stepsFrom;
    this.length = length;
    appliedAhead = Set.copyOf(applied.ahead());
    loaded = applied.prefix();
  }

  /** The steps that wait for no earlier one; none once the plan is done. */
  List<Integer> ready() {
    while (loaded < length && (open.isEmpty() || loaded < open.firstKey() + SIZE)) {
      for (Step<Integer> step : stepsFrom.apply(loaded, SIZE)) {
        if (!appliedAhead.contains(loaded)) {
          open.put(loaded, step);
        }
        loaded++;
      }
    }
    Set<Integer> taken = new HashSet<>();
    List<Integer> ready = new ArrayList<>();
    (isBeforeBarrier() ? open.headMap(barrier) : open)
        .forEach(
            (index, step) -> {
              if (Collections.disjoint(taken, step.nodes())) {
                ready.add(index);
              }
              taken.addAll(step.nodes());
            });
    return ready;
  }

  /** Whether a step before the barrier is still open, as of the last {@link #ready}. */
  boolean isBeforeBarrier() {
    return !open.isEmpty() && open.firstKey() < barrier;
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
