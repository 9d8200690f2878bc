package dev.reweave.supervisor.agents;

import dev.reweave.host.LimitedLog;
import dev.reweave.supervisor.overlay.Overlays;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Component;

/** Compares every AGENTS overlay with its nodes at the start, and from then on at intervals. */
@Component
class FleetWatch {
  private static final LimitedLog LOG = LimitedLog.forFaults(FleetWatch.class);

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
        LOG.write("Cannot compare overlay {} with its nodes: {}", id, fault.toString());
      }
    }
  }
}
