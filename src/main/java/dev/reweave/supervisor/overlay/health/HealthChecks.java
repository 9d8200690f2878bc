package dev.reweave.supervisor.overlay.health;

import static java.util.Objects.requireNonNull;

import dev.reweave.supervisor.store.Database;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.springframework.stereotype.Component;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.MissingNode;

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

  public OverlayHealth of(String overlayId) {
    int failing = failingLinks(overlayId).links().size();
    JsonNode check = lastCheck(overlayId).orElse(MissingNode.getInstance());
    boolean connected =
        check.path("connected").asBoolean(true) && check.path("answeringParts").isEmpty();
    List<String> clashes = check.path("nameClashes").valueStream().map(JsonNode::asString).toList();
    Set<String> silent = silent(overlayId);
    String intent =
        database
            .sql("SELECT state FROM intents WHERE overlay_id = ?", overlayId)
            .query(String.class)
            .optional()
            .orElse(null);
    // An intent that is at work finishes what its plans have left.
    Optional<LastRun> unfinished =
        lastRun(overlayId)
            .filter(
                run ->
                    !run.state.matches("RUNNING|COMPLETED")
                        && (intent == null || intent.equals("BLOCKED")));
    return new OverlayHealth(
        connected
            && silent.isEmpty()
            && failing == 0
            && !"BLOCKED".equals(intent)
            && clashes.isEmpty()
            && unfinished.filter(run -> !run.state.equals("PAUSED")).isEmpty(),
        connected,
        silent.size(),
        silent.stream().sorted().limit(LISTED).toList(),
        intent,
        failing,
        clashes,
        unfinished.map(LastRun::id).orElse(null));
  }

  private record LastRun(String id, String state) {}

  private Optional<LastRun> lastRun(String overlayId) {
    return database
        .sql(
            "SELECT id, state FROM plans WHERE overlay_id = ? AND (applied > 0 OR applied_ahead <>"
                + " '[]' OR state IN ('RUNNING', 'COMPLETED')) ORDER BY ordinal DESC LIMIT 1",
            overlayId)
        .query((row, index) -> new LastRun(row.getString(1), row.getString(2)))
        .optional();
  }

  public Set<String> silent(String overlayId) {
    return Set.copyOf(
        database
            .sql("SELECT name FROM members WHERE overlay_id = ? AND NOT reachable", overlayId)
            .query((row, index) -> row.getString(1))
            .list());
  }
}
