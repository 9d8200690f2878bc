package dev.reweave.supervisor.agents;

import dev.reweave.host.LimitedLog;
import dev.reweave.supervisor.overlay.Overlays;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Component;

/** Compares every AGENTS overlay with its nodes at the start, and from then on at intervals. */
@Component
class FleetWatch implements AutoCloseable {
  /** So that one large or silent overlay does not hold up the checks of the others. */
  private static final int OVERLAYS_AT_ONCE = 8;

  private static final LimitedLog LOG = LimitedLog.forFaults(FleetWatch.class);

  private final Overlays overlays;
  private final Fleets fleets;
  private final Reconciler reconciler;
  private final Set<String> underWay = ConcurrentHashMap.newKeySet();
  private final ExecutorService checkers =
      Executors.newFixedThreadPool(OVERLAYS_AT_ONCE, task -> new Thread(task, "fleet-watch"));

  FleetWatch(Overlays overlays, Fleets fleets, Reconciler reconciler) {
    this.overlays = overlays;
    this.fleets = fleets;
    this.reconciler = reconciler;
  }

  @Scheduled(fixedDelayString = "${reweave.agents.check-interval:10s}")
  void compareAll() {
    for (String id : fleets.overlayIds()) {
      if (underWay.add(id)) {
        checkers.execute(() -> compare(id));
      }
    }
  }

  private void compare(String id) {
    try {
      reconciler.compare(overlays.withId(id));
    } catch (RuntimeException fault) {
      if (!checkers.isShutdown()) {
        LOG.write("Cannot compare overlay {} with its nodes: {}", id, fault.toString());
      }
    } finally {
      underWay.remove(id);
    }
  }

  @Override
  public void close() {
    checkers.shutdownNow();
  }
}
