package dev.reweave.supervisor.plan.conditions;

import dev.reweave.rules.OverlayRules;
import dev.reweave.topology.Topology;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * What one feature says about an overlay at one moment. Two are equal if they say the same, so that
 * an intent can tell when to think again.
 */
public interface Condition {
  /** Adds what targets and steps must keep to. */
  OverlayRules restrict(OverlayRules others, Topology present);

  /** The members that do not answer. */
  default List<String> silent() {
    return List.of();
  }

  /** The members without which no one would refuse another for want of an admission. */
  default List<String> unadmitted() {
    return List.of();
  }

  default Optional<FailingLinks> failing() {
    return Optional.empty();
  }

  /** The members that forward nothing. */
  default Set<String> withoutTransit() {
    return Set.of();
  }
}
