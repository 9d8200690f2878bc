package dev.reweave.supervisor.store.attachments;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.reweave.supervisor.store.Database;
import java.time.Duration;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;

/**
 * One kind of value, of which each overlay has at most one. It is decoded once for each version.
 */
public final class Attachment<T> {
  private final Database database;
  private final String kind;
  private final Function<byte[], T> decode;
  private final Cache<String, Optional<T>> byVersion =
      Caffeine.newBuilder()
          .softValues()
          .maximumSize(32)
          .expireAfterAccess(Duration.ofMinutes(10))
          .build();

  public Attachment(Database database, String kind, Function<byte[], T> decode) {
    this.database = database;
    this.kind = kind;
    this.decode = decode;
  }

  /** Changes with every write, and is "" while there is no value. */
  public String version(String overlayId) {
    return database
        .sql(
            "SELECT version FROM overlay_attachments WHERE overlay_id = ? AND kind = ?",
            overlayId,
            kind)
        .query(String.class)
        .optional()
        .orElse("");
  }

  /** Readers of one version wait for one another, since a copy for each could fill the heap. */
  public Optional<T> read(String overlayId) {
    for (String version = version(overlayId); !version.isEmpty(); version = version(overlayId)) {
      Optional<T> value =
          byVersion.get(
              version,
              wanted ->
                  database
                      .sql(
                          "SELECT content FROM overlay_attachments WHERE overlay_id = ? AND kind ="
                              + " ? AND version = ?",
                          overlayId,
                          kind,
                          wanted)
                      .query((row, index) -> row.getBytes(1))
                      .optional()
                      .map(decode));
      if (value.isPresent()) {
        return value;
      }
      // It was replaced between the two queries.
      byVersion.invalidate(version);
    }
    return Optional.empty();
  }

  /** The caller holds the overlay's lock. */
  public void write(String overlayId, byte[] content) {
    delete(overlayId);
    database
        .sql(
            "INSERT INTO overlay_attachments (overlay_id, kind, version, content) VALUES (?, ?, ?,"
                + " ?)",
            overlayId,
            kind,
            UUID.randomUUID().toString(),
            content)
        .update();
  }

  /** The caller holds the overlay's lock. */
  public void delete(String overlayId) {
    byVersion.invalidate(version(overlayId));
    database
        .sql("DELETE FROM overlay_attachments WHERE overlay_id = ? AND kind = ?", overlayId, kind)
        .update();
  }
}
