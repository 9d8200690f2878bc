package dev.reweave.supervisor.overlay;

import static java.util.Objects.requireNonNull;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.reweave.primitive.Step;
import dev.reweave.primitive.Steps;
import dev.reweave.supervisor.store.Database;
import dev.reweave.supervisor.store.TopologyBytes;
import dev.reweave.topology.Links;
import dev.reweave.topology.Topology;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.time.Duration;
import org.springframework.stereotype.Component;

/**
 * Each overlay's current topology, stored as a snapshot and a journal of steps. A commit then costs
 * as much as its steps, however large the overlay is.
 */
@Component
public class Topologies {
  private static final int MIN_JOURNAL_STEPS = 1024;

  private final Database database;
  private final Overlays overlays;
  private final Cache<String, Revision> recent =
      Caffeine.newBuilder()
          .softValues()
          .maximumSize(64)
          .expireAfterAccess(Duration.ofMinutes(5))
          .build();

  /** A topology, and the overlay's revision at which it held. */
  public record Revision(long number, Topology topology) {}

  Topologies(Database database, Overlays overlays) {
    this.database = database;
    this.overlays = overlays;
  }

  /** The topology at the revision of this reading of the overlay, or at a later one. */
  public Revision current(Overlay overlay) {
    Revision known = recent.getIfPresent(overlay.id());
    if (known != null && known.number() == overlay.revision()) {
      return known;
    }
    return overlays.locked(
        overlay.id(),
        locked -> {
          // Whoever had the lock before may just have loaded it.
          Revision latest = recent.getIfPresent(locked.id());
          boolean usable =
              latest != null
                  && latest.number() >= locked.snapshotRevision()
                  && latest.number() <= locked.revision();
          Revision loaded = load(locked, usable ? requireNonNull(latest) : snapshot(locked));
          // What a transaction has seen counts only once it has committed.
          database.afterCommit(() -> recent.put(locked.id(), loaded));
          return loaded;
        });
  }

  /** Records applied steps, under the overlay's lock. Each step is one revision. */
  public void append(Overlay locked, Steps steps) {
    long revision = locked.revision() + steps.size();
    Delta delta = new Delta();
    delta.add(steps);
    database
        .sql(
            "INSERT INTO overlay_journal (overlay_id, revision, steps) VALUES (?, ?, ?)",
            locked.id(),
            revision,
            steps.encode(0, steps.size()))
        .update();
    database
        .sql(
            "UPDATE overlays SET revision = ?, edge_count = edge_count + ? WHERE id = ?",
            revision,
            delta.added.size() - delta.removed.size(),
            locked.id())
        .update();
    if (revision - locked.snapshotRevision() > Math.max(MIN_JOURNAL_STEPS, locked.edgeCount())) {
      store(locked.id(), current(overlays.withId(locked.id())));
    }
  }

  /** Records a topology that no known steps led to, under the overlay's lock, as one revision. */
  public void replace(Overlay locked, Topology topology) {
    store(locked.id(), new Revision(locked.revision() + 1, topology));
  }

  private void store(String id, Revision revision) {
    Topology topology = revision.topology();
    database
        .sql(
            "UPDATE overlay_snapshots SET topology = ? WHERE overlay_id = ?",
            TopologyBytes.encode(topology),
            id)
        .update();
    database.sql("DELETE FROM overlay_journal WHERE overlay_id = ?", id).update();
    database
        .sql(
            "UPDATE overlays SET revision = ?, snapshot_revision = ?, node_count = ?, edge_count ="
                + " ? WHERE id = ?",
            revision.number(),
            revision.number(),
            topology.nodeCount(),
            topology.linkCount(),
            id)
        .update();
  }

  private Revision snapshot(Overlay locked) {
    byte[] encoded =
        database
            .sql("SELECT topology FROM overlay_snapshots WHERE overlay_id = ?", locked.id())
            .query((row, index) -> row.getBytes(1))
            .single();
    return new Revision(locked.snapshotRevision(), TopologyBytes.decode(encoded));
  }

  private Revision load(Overlay locked, Revision base) {
    if (base.number() == locked.revision()) {
      return base;
    }
    Delta delta = new Delta();
    database
        .sql(
            "SELECT steps FROM overlay_journal WHERE overlay_id = ? AND revision > ?",
            locked.id(),
            base.number())
        .query(
            row -> {
              delta.add(Steps.decode(row.getBytes(1)));
            });
    return new Revision(
        locked.revision(),
        base.topology().changed(delta.added.toLongArray(), delta.removed.toLongArray()));
  }

  private static final class Delta {
    final LongArrayList added = new LongArrayList();
    final LongArrayList removed = new LongArrayList();

    void add(Steps steps) {
      for (Step<Integer> step : steps) {
        Integer created = step.createdHead();
        Integer consumed = step.consumedHead();
        if (created != null) {
          added.add(Links.of(step.peer(), created));
        }
        if (consumed != null) {
          removed.add(Links.of(step.actor(), consumed));
        }
      }
    }
  }
}
