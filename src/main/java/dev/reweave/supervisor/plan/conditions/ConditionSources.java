package dev.reweave.supervisor.plan.conditions;

import dev.reweave.supervisor.overlay.Overlay;
import java.util.List;
import org.springframework.stereotype.Component;

/** Asks every {@link ConditionSource}. */
@Component
public class ConditionSources {
  private final List<ConditionSource> sources;

  ConditionSources(List<ConditionSource> sources) {
    this.sources = sources;
  }

  public Conditions read(Overlay overlay) {
    return new Conditions(sources.stream().map(source -> source.read(overlay)).toList());
  }

  /** Returns warnings for the plan. */
  public List<String> refresh(Overlay overlay) {
    return sources.stream().flatMap(source -> source.refresh(overlay).stream()).toList();
  }
}
