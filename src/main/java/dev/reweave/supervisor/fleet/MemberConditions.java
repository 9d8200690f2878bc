package dev.reweave.supervisor.fleet;

import dev.reweave.supervisor.overlay.Overlay;
import dev.reweave.supervisor.plan.conditions.Condition;
import dev.reweave.supervisor.plan.conditions.ConditionSource;
import java.util.List;
import org.springframework.stereotype.Component;

/** Has plans keep to what the members report. An EMBEDDED overlay has no members to ask. */
@Component
record MemberConditions(Fleets fleets, Reconciler reconciler) implements ConditionSource {

  @Override
  public Condition read(Overlay overlay) {
    return MemberDemands.of(fleets.members(overlay));
  }

  @Override
  public List<String> refresh(Overlay overlay) {
    return fleets.members(overlay).isEmpty() ? List.of() : reconciler.refresh(overlay);
  }
}
