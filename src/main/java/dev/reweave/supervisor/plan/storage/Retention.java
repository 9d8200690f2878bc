package dev.reweave.supervisor.plan.storage;

import dev.reweave.supervisor.overlay.Overlay;
import dev.reweave.supervisor.store.Database;
import java.time.Duration;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Component;

/** Deletes finished plans, with their steps and events, once they are older than the set time. */
@Component
public class Retention {
  /** Other writers get their turn between two batches. */
  private static final int BATCH_PLANS = 20;

  private final Database database;
  private final PlanBases bases;
  private final Duration keep;

  Retention(
      Database database, PlanBases bases, @Value("${reweave.retention.keep:0}") Duration keep) {
    this.database = database;
    this.bases = bases;
    this.keep = keep;
  }

  @Scheduled(fixedDelayString = "${reweave.retention.interval:1m}")
  void deleteOldPlans() {
    if (keep.toMillis() > 0) {
      long before = System.currentTimeMillis() - keep.toMillis();
      int deleted;
      do {
        deleted = database.inTransaction(() -> deleteBatch(before));
      } while (deleted == BATCH_PLANS);
    }
    bases.deleteUnused();
  }

  /** An intent plans without end, so of its finished plans only the latest stay. */
  public void keepLatestByIntent(Overlay overlay, int count) {
    int deleted =
        database.inTransaction(
            () ->
                database
                    .sql(
                        "DELETE FROM plans WHERE overlay_id = ? AND by_intent AND state IN"
                            + " ('COMPLETED', 'FAILED', 'CANCELLED', 'STALE') AND id NOT IN (SELECT"
                            + " id FROM plans WHERE overlay_id = ? AND by_intent ORDER BY ordinal"
                            + " DESC LIMIT ?)",
                        overlay.id(),
                        overlay.id(),
                        count)
                    .update());
    if (deleted > 0) {
      bases.deleteUnused();
    }
  }

  private int deleteBatch(long before) {
    return database
        .sql(
            "DELETE FROM plans WHERE id IN (SELECT id FROM plans WHERE state IN ('COMPLETED',"
                + " 'FAILED', 'CANCELLED', 'STALE') AND updated_at < ? LIMIT ?)",
            before,
            BATCH_PLANS)
        .update();
  }
}
