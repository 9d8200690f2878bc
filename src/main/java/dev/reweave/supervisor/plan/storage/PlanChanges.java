package dev.reweave.supervisor.plan.storage;

import dev.reweave.supervisor.plan.Plan;
import dev.reweave.supervisor.store.Database;
import java.util.Arrays;
import org.springframework.stereotype.Component;

/**
 * Each plan's missing links and then its excess ones, in chunks, so that a page costs only its own.
 */
@Component
public class PlanChanges {
  /** Part of the stored format. */
  private static final int CHUNK_LINKS = 8192;

  private final Database database;

  PlanChanges(Database database) {
    this.database = database;
  }

  void store(Plan plan, long[] links) {
    for (int first = 0; first < links.length; first += CHUNK_LINKS) {
      database
          .sql(
              "INSERT INTO plan_changes (plan_id, chunk, links) VALUES (?, ?, ?)",
              plan.id(),
              first / CHUNK_LINKS,
              PackedLinks.encode(
                  Arrays.copyOfRange(links, first, Math.min(links.length, first + CHUNK_LINKS))))
          .update();
    }
  }

  /** The links from one position up to another, which must not be past the end. */
  public long[] between(Plan plan, int from, int to) {
    long[] links = new long[Math.max(0, to - from)];
    for (int at = from; at < to; ) {
      long[] chunk =
          database
              .sql(
                  "SELECT links FROM plan_changes WHERE plan_id = ? AND chunk = ?",
                  plan.id(),
                  at / CHUNK_LINKS)
              .query((row, index) -> PackedLinks.decode(row.getBytes(1)))
              .optional()
              .orElseThrow(PlanRows::deleted);
      int count = Math.min(to - at, CHUNK_LINKS - at % CHUNK_LINKS);
      System.arraycopy(chunk, at % CHUNK_LINKS, links, at - from, count);
      at += count;
    }
    return links;
  }
}
