package dev.reweave.supervisor.plan.conditions;

import static java.util.Objects.requireNonNullElse;

import dev.reweave.supervisor.overlay.health.FailingLinks;
import dev.reweave.topology.NodeNames;
import dev.reweave.topology.reach.Linkability;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What all features say about an overlay. */
public record Conditions(List<Condition> all) {
  public Linkability linkability(NodeNames names, @Nullable Integer maxDegree) {
    int limit = requireNonNullElse(maxDegree, Integer.MAX_VALUE);
    Linkability rules = Linkability.ALL.limitedTo(node -> limit);
    for (Condition condition : all) {
      rules = condition.restrict(rules, names);
    }
    return rules;
  }

  public List<String> silent() {
    return all.stream().flatMap(condition -> condition.silent().stream()).toList();
  }

  public List<String> unadmitted() {
    return all.stream().flatMap(condition -> condition.unadmitted().stream()).toList();
  }

  public FailingLinks failing() {
    return all.stream()
        .flatMap(condition -> condition.failing().stream())
        .findFirst()
        .orElse(FailingLinks.NONE);
  }
}
