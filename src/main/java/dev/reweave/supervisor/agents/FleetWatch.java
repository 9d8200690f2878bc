package dev.reweave.supervisor.agents;

import dev.reweave.supervisor.overlay.Overlays;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Component;

/** Compares every AGENTS overlay with its nodes at the start, and from then on at intervals. */
@Component
class FleetWatch {
  private static final Logger LOG = LoggerFactory.getLogger(FleetWatch.class);

  private final Overlays overlays;
  private final Fleets fleets;
  private final Reconciler reconciler;

  FleetWatch(Overlays overlays, Fleets fleets, Reconciler reconciler) {
    this.overlays = overlays;
    this.fleets = fleets;
    this.reconciler = reconciler;
  }

  @Scheduled(fixedDelayString = "${reweave.agents.check-interval:10s}")
  void compareAll() {
    for (String id : fleets.overlayIds()) {
      try {
        reconciler.compare(overlays.withId(id));
      } catch (RuntimeException fault) {
        LOG.warn("Cannot compare overlay {} with its nodes: {}", id, fault.toString());
      }
    }
  }
}
