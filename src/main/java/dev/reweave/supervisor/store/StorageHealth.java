package dev.reweave.supervisor.store;

import dev.reweave.host.LimitedLog;
import dev.reweave.supervisor.faults.DatabaseFault;
import java.util.concurrent.ThreadLocalRandom;
import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.boot.health.contributor.Status;
import org.springframework.dao.DataAccessException;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Component;
import org.springframework.transaction.TransactionException;

/** Keeps readiness DOWN from a write that the disk refused until one of some size succeeds. */
@Component("storageHealthIndicator")
class StorageHealth implements HealthIndicator {
  /** A full disk still takes small writes, into pages that the database has already. */
  private static final int PROBE_BYTES = 1 << 20;

  private final LimitedLog faults = LimitedLog.forFaults(StorageHealth.class);
  private final Database database;

  StorageHealth(Database database) {
    this.database = database;
  }

  @Override
  public Health health() {
    DatabaseFault fault = database.storageFault();
    return Health.status(
            fault == null ? Status.UP : new Status(Status.DOWN.getCode(), fault.detail()))
        .build();
  }

  @Scheduled(fixedDelay = 2000)
  void probe() {
    if (database.storageFault() == null) {
      return;
    }
    // Random, or PostgreSQL would compress it away.
    byte[] filler = new byte[PROBE_BYTES];
    ThreadLocalRandom.current().nextBytes(filler);
    try {
      database.inTransaction(
          () ->
              database
                  .sql("INSERT INTO write_probe (filler) VALUES (?)", (Object) filler)
                  .update());
      database.inTransaction(() -> database.sql("DELETE FROM write_probe").update());
      database.clearStorageFault();
    } catch (DataAccessException | TransactionException still) {
      faults.write("{}", DatabaseFault.of(still).detail());
    }
  }
}
