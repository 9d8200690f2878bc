package dev.reweave.planner.shortest;

import dev.reweave.planner.model.Instance;
import dev.reweave.primitive.Steps;
import java.util.Arrays;

/** A sketch with a gap: the steps before and after the work that is left. */
record PartialPlan(Steps before, Rewiring rest, Steps after) {
  static PartialPlan of(Instance instance) {
    return new PartialPlan(new Steps(), Rewiring.of(instance), new Steps());
  }

  /** Narrows the gap from its start, or from its end if the sketch worked backwards. */
  PartialPlan advanced(Steps sketch, Rewiring left) {
    return left.backwards()
        ? new PartialPlan(before, left.mirrored(), joined(Rewiring.undo(sketch), after))
        : new PartialPlan(joined(before, sketch), left, after);
  }

  /** No way of closing the gap gives fewer steps in all. */
  int leastLength() {
    return before.size() + Math.max(rest.missing().length, rest.excess().length) + after.size();
  }

  /** The legal plan that results from closing the gap with a sketch. */
  Steps closedWith(Steps middle) {
    Steps sketch = joined(before, middle, after);
    return rest.instance().directed ? new Orienter(rest.instance(), sketch).orient() : sketch;
  }

  private static Steps joined(Steps... parts) {
    Steps all = new Steps();
    Arrays.stream(parts).forEach(all::addAll);
    return all;
  }
}
