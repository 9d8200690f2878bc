package dev.reweave.supervisor.plan.storage;

import dev.reweave.supervisor.store.Database;
import java.time.Duration;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Component;

/** Deletes finished plans, with their steps and events, once they are older than the set time. */
@Component
class Retention {
  private final Database database;
  private final Duration keep;

  Retention(Database database, @Value("${reweave.retention.keep:0}") Duration keep) {
    this.database = database;
    this.keep = keep;
  }

  @Scheduled(fixedDelayString = "${reweave.retention.interval:1m}")
  void deleteOldPlans() {
    if (keep.toMillis() > 0) {
      database.inTransaction(
          () ->
              database
                  .sql(
                      "DELETE FROM plans WHERE state IN ('COMPLETED', 'FAILED', 'CANCELLED',"
                          + " 'STALE') AND updated_at < ?",
                      System.currentTimeMillis() - keep.toMillis())
                  .update());
    }
  }
}
