package dev.reweave.supervisor.plan.storage;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.reweave.supervisor.overlay.Overlays;
import dev.reweave.supervisor.store.Database;
import dev.reweave.supervisor.store.TopologyBytes;
import dev.reweave.topology.Topology;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.springframework.stereotype.Component;

/** Whole topologies that never change, each shared by the plans whose sources are near it. */
@Component
class PlanBases {
  private final Database database;
  private final Overlays overlays;
  private final Cache<String, Topology> recent =
      Caffeine.newBuilder()
          .softValues()
          .maximumSize(8)
          .expireAfterAccess(Duration.ofMinutes(5))
          .build();

  PlanBases(Database database, Overlays overlays) {
    this.database = database;
    this.overlays = overlays;
  }

  Optional<String> newestOf(String overlayId) {
    return database
        .sql(
            "SELECT id FROM plan_bases WHERE overlay_id = ? ORDER BY created_at DESC LIMIT 1",
            overlayId)
        .query((row, index) -> row.getString(1))
        .optional();
  }

  boolean exists(String id) {
    return database
            .sql("SELECT count(*) FROM plan_bases WHERE id = ?", id)
            .query(Integer.class)
            .single()
        > 0;
  }

  Optional<Topology> topology(String id) {
    return Optional.ofNullable(recent.getIfPresent(id)).or(() -> load(id));
  }

  /** One at a time, which fits the part of the heap that the budget leaves free. */
  private synchronized Optional<Topology> load(String id) {
    Topology known = recent.getIfPresent(id);
    if (known != null) {
      return Optional.of(known);
    }
    Optional<Topology> stored =
        database
            .sql("SELECT topology FROM plan_bases WHERE id = ?", id)
            .query((row, index) -> row.getBytes(1))
            .optional()
            .map(TopologyBytes::decode);
    stored.ifPresent(topology -> recent.put(id, topology));
    return stored;
  }

  /** Returns the new base's id. */
  String insert(String overlayId, Topology topology, byte[] encoded) {
    String id = UUID.randomUUID().toString();
    database
        .sql(
            "INSERT INTO plan_bases (id, overlay_id, created_at, topology) VALUES (?, ?, ?, ?)",
            id,
            overlayId,
            System.currentTimeMillis(),
            encoded)
        .update();
    recent.put(id, topology);
    return id;
  }

  /** Each under its overlay's lock, since a new plan may be about to use it. */
  void deleteUnused() {
    String unused = "NOT EXISTS (SELECT 1 FROM plan_sources WHERE base_id = plan_bases.id)";
    database
        .sql("SELECT id, overlay_id FROM plan_bases WHERE " + unused)
        .query((row, index) -> Map.entry(row.getString(1), row.getString(2)))
        .list()
        .forEach(
            base ->
                overlays.locked(
                    base.getValue(),
                    locked ->
                        database
                            .sql("DELETE FROM plan_bases WHERE id = ? AND " + unused, base.getKey())
                            .update()));
  }
}
