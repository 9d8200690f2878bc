package dev.reweave.planner;

import dev.reweave.primitive.Steps;
import java.util.Arrays;

/** A sketch with a gap: the steps before and after the work that is left. */
record Outline(Steps before, Rewiring rest, Steps after) {
  static Outline of(Instance instance) {
    return new Outline(new Steps(), Rewiring.of(instance), new Steps());
  }

  /** Narrows the gap from its start, or from its end if the sketch worked backwards. */
  Outline advanced(Steps sketch, Rewiring left) {
    return left.backwards()
        ? new Outline(before, left.mirrored(), joined(Rewiring.undo(sketch), after))
        : new Outline(joined(before, sketch), left, after);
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
