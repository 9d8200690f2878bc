package dev.reweave.supervisor.plan.storage;

import dev.reweave.supervisor.overlay.Overlay;
import dev.reweave.supervisor.store.Database;
import java.time.Duration;
import org.springframework.stereotype.Component;

/**
 * The single steps that agents may be applying. A plan that started meanwhile would start from the
 * wrong topology.
 */
@Component
public class PostedSteps {
  /** Longer than any posted step takes; it only frees an overlay whose supervisor crashed. */
  private static final Duration EXPIRY = Duration.ofSeconds(90);

  private final Database database;

  PostedSteps(Database database) {
    this.database = database;
  }

  public void begin(Overlay locked, String id) {
    long now = System.currentTimeMillis();
    database
        .sql("DELETE FROM posted_steps WHERE overlay_id = ? AND expires_at < ?", locked.id(), now)
        .update();
    database
        .sql(
            "INSERT INTO posted_steps (id, overlay_id, expires_at) VALUES (?, ?, ?)",
            id,
            locked.id(),
            now + EXPIRY.toMillis())
        .update();
  }

  public void end(String id) {
    database.inTransaction(
        () -> database.sql("DELETE FROM posted_steps WHERE id = ?", id).update());
  }

  public boolean anyOn(Overlay locked) {
    return database
            .sql(
                "SELECT count(*) FROM posted_steps WHERE overlay_id = ? AND expires_at >= ?",
                locked.id(),
                System.currentTimeMillis())
            .query(Integer.class)
            .single()
        > 0;
  }
}
