package dev.reweave.supervisor.links;

import dev.reweave.rules.Obstacle;
import dev.reweave.rules.OverlayRules;
import dev.reweave.supervisor.overlay.Overlay;
import dev.reweave.supervisor.plan.conditions.Condition;
import dev.reweave.supervisor.plan.conditions.ConditionSource;
import dev.reweave.supervisor.plan.conditions.FailingLinks;
import dev.reweave.topology.NodeNames;
import dev.reweave.topology.Topology;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.springframework.stereotype.Component;

/**
 * Has shapes and plans avoid the links that are failing, and the pairs that have failed. A link
 * that has recovered may stay, but once it goes it is avoided like the others.
 */
@Component
record HealthConditions(LinkReports health, FailedPairs failedPairs) implements ConditionSource {

  private record Failures(FailingLinks now, Set<Pair> before) implements Condition {
    @Override
    public OverlayRules restrict(OverlayRules others, Topology present) {
      NodeNames names = present.names();
      return others
          .withLossy(now.lossy().stream().flatMapToLong(link -> link.on(names)))
          .barring(
              Obstacle.SEVERED,
              now.links().stream()
                  .filter(FailingLinks.Entry::severed)
                  .flatMapToLong(link -> link.on(names)))
          .barring(
              Obstacle.FAILING,
              now.links().stream()
                  .filter(link -> !link.severed())
                  .flatMapToLong(link -> link.on(names)))
          .barring(
              Obstacle.FAILED_BEFORE,
              before.stream()
                  .filter(pair -> !pair.isLinkedIn(present))
                  .flatMapToLong(pair -> pair.on(names)));
    }

    @Override
    public Optional<FailingLinks> failing() {
      return Optional.of(now);
    }
  }

  @Override
  public Condition read(Overlay overlay) {
    FailingLinks now = health.failingOf(overlay);
    Set<Pair> before =
        failedPairs.waiting(overlay).stream()
            .map(FailedPairs.FailedPair::pair)
            .collect(Collectors.toCollection(HashSet::new));
    now.links().forEach(link -> before.remove(new Pair(link.source(), link.target())));
    return new Failures(now, before);
  }
}
