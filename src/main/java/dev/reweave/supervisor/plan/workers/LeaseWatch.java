package dev.reweave.supervisor.plan.workers;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.reweave.supervisor.plan.Plan;
import dev.reweave.supervisor.plan.PlanWorker;
import dev.reweave.supervisor.plan.storage.PlanRows;
import dev.reweave.supervisor.store.Database;
import java.time.Duration;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Component;

/**
 * Keeps this supervisor's leases alive, and tells when another's has lapsed. A lease lapses when
 * its heartbeat stands still for a while by the observer's own clock, so clocks need not agree.
 */
@Component
class LeaseWatch {
  private static final Duration LAPSE = Duration.ofSeconds(8);

  private final Database database;
  private final Map<HeldLease, PlanWorker> held = new ConcurrentHashMap<>();
  private final Cache<String, Long> firstSeen =
      Caffeine.newBuilder().expireAfterAccess(LAPSE).build();

  private final PlanRows rows;

  LeaseWatch(Database database, PlanRows rows) {
    this.rows = rows;
    this.database = database;
  }

  /** The leases that this supervisor holds, with the worker of each. */
  Map<HeldLease, PlanWorker> held() {
    return held;
  }

  /**
   * Whether no one works on a plan. SQLite has one supervisor, so there only its own leases count.
   */
  boolean isAbandoned(Plan plan) {
    if (held.keySet().stream().anyMatch(lease -> lease.token.equals(plan.lease()))) {
      return false;
    }
    return plan.lease() == null
        || !database.isShared()
        || System.nanoTime()
                - firstSeen.get(plan.lease() + " " + plan.leaseBeat(), beat -> System.nanoTime())
            > LAPSE.toNanos();
  }

  @Scheduled(fixedDelay = 1000)
  void beat() {
    for (HeldLease lease : database.isShared() ? held.keySet() : Set.<HeldLease>of()) {
      rows.beat(lease.plan(), lease.token);
    }
  }
}
