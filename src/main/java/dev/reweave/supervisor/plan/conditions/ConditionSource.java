package dev.reweave.supervisor.plan.conditions;

import dev.reweave.supervisor.overlay.Overlay;
import java.util.List;

/** A feature that plans must take into account. Every bean of this type is asked. */
public interface ConditionSource {
  /** Is called twice a second for an overlay with an intent, so it must be cheap. */
  Condition read(Overlay overlay);

  /** Brings what it knows up to date before a plan is made, and returns warnings for the plan. */
  default List<String> refresh(Overlay overlay) {
    return List.of();
  }
}
