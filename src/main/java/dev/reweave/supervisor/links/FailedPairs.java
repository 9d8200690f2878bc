package dev.reweave.supervisor.links;

import static java.util.Objects.requireNonNull;

import dev.reweave.host.LimitedLog;
import dev.reweave.protocol.observed.Health;
import dev.reweave.supervisor.overlay.Overlay;
import dev.reweave.supervisor.store.Database;
import io.swagger.v3.oas.annotations.media.Schema;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.stereotype.Component;

/**
 * Remembers the pairs whose link has failed or did not come up. Each failure doubles the wait for
 * the next try.
 */
@Component
public class FailedPairs {
  private static final Duration LONGEST_WAIT = Duration.ofDays(1);

  /** A pair that has not failed for this long starts afresh. */
  private static final Duration MEMORY = Duration.ofDays(3);

  private final Database database;
  private final Duration firstWait;

  @Schema(description = "Two nodes whose link has failed, or did not come up.")
  record FailedPair(
      String source,
      String target,
      int failures,
      Instant failedAt,
      @Schema(description = "No shape links them again before this time.") Instant retryAt,
      String message) {
    Pair pair() {
      return new Pair(source, target);
    }
  }

  FailedPairs(Database database, @Value("${reweave.agents.link-retry:5m}") Duration firstWait) {
    this.database = database;
    this.firstWait = firstWait;
  }

  /** Those that are not to be tried yet. */
  List<FailedPair> waiting(Overlay overlay) {
    return select(overlay, System.currentTimeMillis());
  }

  /** The caller holds the overlay's lock. */
  public void note(Overlay locked, Pair pair, String message) {
    store(locked, pair, failuresOf(locked, pair, Long.MAX_VALUE), message);
  }

  /** A pair's wait runs from the last check that has found it failing or lossy. */
  void review(Overlay locked, Map<Pair, LinkView> now, List<Pair> lossy) {
    now.forEach(
        (pair, link) -> {
          if (isFailing(link) || lossy.contains(pair)) {
            store(
                locked,
                pair,
                failuresOf(locked, pair, requireNonNull(link.since()).toEpochMilli()),
                isFailing(link)
                    ? String.valueOf(link.message())
                    : "It has lost " + link.lossPercent() + "% of its round trips.");
          }
        });
    database
        .sql(
            "DELETE FROM failed_pairs WHERE overlay_id = ? AND failed_at < ?",
            locked.id(),
            System.currentTimeMillis() - MEMORY.toMillis())
        .update();
  }

  void forgetAll(Overlay locked) {
    database.sql("DELETE FROM failed_pairs WHERE overlay_id = ?", locked.id()).update();
  }

  static boolean isFailing(@Nullable LinkView link) {
    return link != null && link.health() == Health.FAILING;
  }

  /**
   * With a failure that began at this time. It is the last one still, if that was noted after it
   * began.
   */
  private int failuresOf(Overlay overlay, Pair pair, long began) {
    return database
        .sql(
            "SELECT failures, failed_at FROM failed_pairs WHERE overlay_id = ? AND source = ? AND"
                + " target = ?",
            overlay.id(),
            pair.source(),
            pair.target())
        .query((row, index) -> row.getInt(1) + (row.getLong(2) < began ? 1 : 0))
        .optional()
        .orElse(1);
  }

  private void store(Overlay locked, Pair pair, int failures, String message) {
    long now = System.currentTimeMillis();
    long doubled = firstWait.toMillis() << Math.min(failures - 1, 20);
    long wait = Math.min(LONGEST_WAIT.toMillis(), doubled);
    database
        .sql(
            """
            INSERT INTO failed_pairs (overlay_id, source, target, failures, failed_at, retry_at, message)
            VALUES (?, ?, ?, ?, ?, ?, ?) ON CONFLICT (overlay_id, source, target) DO UPDATE SET
            failures = excluded.failures, failed_at = excluded.failed_at, retry_at = excluded.retry_at,
            message = excluded.message\
            """,
            locked.id(),
            pair.source(),
            pair.target(),
            failures,
            now,
            now + wait,
            LimitedLog.oneLine(message))
        .update();
  }

  private List<FailedPair> select(Overlay overlay, long retryAfter) {
    return database
        .sql(
            "SELECT * FROM failed_pairs WHERE overlay_id = ? AND retry_at > ? ORDER BY source,"
                + " target",
            overlay.id(),
            retryAfter)
        .query(
            (row, index) ->
                new FailedPair(
                    row.getString("source"),
                    row.getString("target"),
                    row.getInt("failures"),
                    Instant.ofEpochMilli(row.getLong("failed_at")),
                    Instant.ofEpochMilli(row.getLong("retry_at")),
                    row.getString("message")))
        .list();
  }
}
