package dev.reweave.planner.shortest;

import static java.util.Objects.requireNonNullElse;

import dev.reweave.planner.model.Instance;
import dev.reweave.primitive.Primitive;
import dev.reweave.primitive.Step;
import dev.reweave.primitive.Steps;
import dev.reweave.topology.Links;
import java.util.Arrays;

/**
 * Work that is left, as the heuristics see it: links that stay, links to lose and links to gain.
 * They sketch steps without direction, and use directions only to prefer cheap routes. So a link
 * that just turns around counts as staying.
 *
 * <p>A sketch can be run backwards, which makes losing links the same problem as gaining them.
 */
@SuppressWarnings("ArrayRecordComponent") // Millions of links; never compared or changed.
record Rewiring(Instance instance, long[] kept, long[] excess, long[] missing, boolean backwards) {
  static Rewiring of(Instance instance) {
    long[] excess =
        instance.directed
            ? Links.minus(instance.excess, turned(instance.missing))
            : instance.excess;
    long[] missing =
        instance.directed
            ? Links.minus(instance.missing, turned(instance.excess))
            : instance.missing;
    return new Rewiring(
        instance, Links.minus(instance.source.links(), excess), excess, missing, false);
  }

  private static long[] turned(long[] links) {
    return Arrays.stream(links).map(Links::reversed).sorted().toArray();
  }

  Rewiring mirrored() {
    return new Rewiring(instance, kept, /* excess= */ missing, /* missing= */ excess, !backwards);
  }

  int changes() {
    return excess.length + missing.length;
  }

  /** Nodes and links together, which is what one pass over the graph costs. */
  long size() {
    return (long) instance.nodeCount + kept.length + changes();
  }

  /** The steps that undo a sketch. Only an introduction takes two. */
  static Steps undo(Steps sketch) {
    Steps undone = new Steps();
    for (int index = sketch.size() - 1; index >= 0; index--) {
      Step<Integer> step = sketch.get(index);
      int subject = requireNonNullElse(step.subject(), step.actor());
      if (step.type() == Primitive.FUSION) {
        undone.introduce(step.actor(), step.peer(), step.actor());
      } else if (subject == step.actor()) {
        undone.fuse(step.actor(), step.peer());
      } else {
        undone.delegate(step.peer(), step.actor(), subject);
        if (step.type() == Primitive.INTRODUCTION) {
          undone.fuse(step.actor(), subject);
        }
      }
    }
    return undone;
  }
}
