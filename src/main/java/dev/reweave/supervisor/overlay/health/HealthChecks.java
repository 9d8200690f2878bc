package dev.reweave.supervisor.overlay.health;

import static java.util.Objects.requireNonNull;

import dev.reweave.supervisor.store.Database;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.springframework.stereotype.Component;
import tools.jackson.databind.JsonNode;

/** Reads an overlay's health from what the checks of agents and the intents have stored. */
@Component
public class HealthChecks {
  private static final int LISTED = 100;
  private final Database database;

  HealthChecks(Database database) {
    this.database = database;
  }

  /** When the agents were last asked. Embedded nodes need no asking, so for them it is now. */
  public Instant checkedAt(String overlayId) {
    return lastCheck(overlayId)
        .map(check -> Instant.parse(check.path("checkedAt").asString()))
        .orElseGet(Instant::now);
  }

  private Optional<JsonNode> lastCheck(String overlayId) {
    return database
        .sql(
            "SELECT comparison FROM fleets WHERE overlay_id = ? AND comparison IS NOT NULL",
            overlayId)
        .query((row, index) -> requireNonNull(Database.readJson(row, "comparison", JsonNode.class)))
        .optional();
  }

  public FailingLinks failingLinks(String overlayId) {
    return database
        .sql("SELECT failing FROM link_health WHERE overlay_id = ?", overlayId)
        .query(
            (row, index) -> requireNonNull(Database.readJson(row, "failing", FailingLinks.class)))
        .optional()
        .orElse(FailingLinks.NONE);
  }

  public Health of(String overlayId) {
    int failing = failingLinks(overlayId).links().size();
    boolean connected =
        lastCheck(overlayId).map(check -> check.path("connected").asBoolean(true)).orElse(true);
    List<String> silent =
        database
            .sql("SELECT name FROM members WHERE overlay_id = ? AND NOT reachable", overlayId)
            .query((row, index) -> row.getString(1))
            .list();
    String intent =
        database
            .sql("SELECT state FROM intents WHERE overlay_id = ?", overlayId)
            .query(String.class)
            .optional()
            .orElse(null);
    return new Health(
        connected && silent.isEmpty() && failing == 0 && !"BLOCKED".equals(intent),
        connected,
        silent.size(),
        silent.stream().sorted().limit(LISTED).toList(),
        intent,
        failing);
  }
}
