package dev.reweave.format;

import dev.reweave.format.text.Format;
import dev.reweave.refusal.Refusal;
import dev.reweave.targets.Target;
import dev.reweave.topology.Topology;
import java.util.List;

/** What a file said, with a warning for all that was dropped or guessed. */
public record Reading(Format format, Target target, List<String> warnings) {
  /** The topology, for callers that have no overlay to apply a shape or a change to. */
  public Topology topology() {
    if (target instanceof Target.Whole whole) {
      return whole.topology();
    }
    throw Refusal.invalid(
        "A shape or a change can only be a target. Give the links themselves here.");
  }
}
