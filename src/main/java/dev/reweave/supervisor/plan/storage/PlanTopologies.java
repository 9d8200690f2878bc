package dev.reweave.supervisor.plan.storage;

import static java.util.Objects.requireNonNullElseGet;

import dev.reweave.supervisor.overlay.Overlays;
import dev.reweave.supervisor.plan.Plan;
import dev.reweave.supervisor.store.Database;
import dev.reweave.supervisor.store.TopologyBytes;
import dev.reweave.topology.Links;
import dev.reweave.topology.NodeNames;
import dev.reweave.topology.Topology;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.springframework.stereotype.Component;

/**
 * The topologies that each plan starts from and leads to, stored as differences from a shared base.
 */
@Component
public class PlanTopologies {
  /**
   * A source may differ from its base in one of so many links. A higher value makes more bases and
   * smaller differences.
   */
  private static final int LINKS_FOR_EACH_DIFFERENCE = 8;

  private final Database database;
  private final Overlays overlays;
  private final PlanBases bases;
  private final PlanChanges changes;

  /** A plan's start or end. */
  public enum Side {
    SOURCE,
    TARGET
  }

  /** What is known of a plan's ends without loading them. */
  public record Sizes(int nodes, int sourceLinks, int missing, int excess) {
    /** The links of source and target together. */
    public long links() {
      return 2L * sourceLinks + missing - excess;
    }
  }

  private record Stored(String baseId, Sizes sizes) {}

  PlanTopologies(Database database, Overlays overlays, PlanBases bases, PlanChanges changes) {
    this.database = database;
    this.overlays = overlays;
    this.bases = bases;
    this.changes = changes;
  }

  /** Does the slow part at once, and returns what stores the result under the overlay's lock. */
  public Consumer<Plan> prepare(String overlayId, Topology source, Topology target) {
    long[] missing = target.minus(source);
    long[] changed = Links.concat(missing, source.minus(target));
    Sizes sizes =
        new Sizes(
            source.nodeCount(),
            source.linkCount(),
            missing.length,
            changed.length - missing.length);
    Optional<Difference> near = bases.newestOf(overlayId).flatMap(id -> differenceFrom(id, source));
    byte[] whole = near.isPresent() ? null : TopologyBytes.encode(source);
    return plan -> {
      Difference from =
          near.filter(difference -> bases.exists(difference.baseId))
              .orElseGet(
                  () ->
                      new Difference(
                          bases.insert(
                              overlayId,
                              source,
                              requireNonNullElseGet(whole, () -> TopologyBytes.encode(source))),
                          new long[0],
                          new long[0]));
      database
          .sql(
              "INSERT INTO plan_sources (plan_id, base_id, node_count, link_count, missing, excess,"
                  + " gained, lost) VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
              plan.id(),
              from.baseId,
              sizes.nodes(),
              sizes.sourceLinks(),
              sizes.missing(),
              sizes.excess(),
              PackedLinks.encode(from.gained),
              PackedLinks.encode(from.lost))
          .update();
      changes.store(plan, changed);
    };
  }

  public Sizes sizes(Plan plan) {
    return stored(plan).sizes();
  }

  public NodeNames names(Plan plan) {
    return baseOf(plan).names();
  }

  public Topology topology(Plan plan, Side side) {
    Topology base = baseOf(plan);
    Topology source =
        database
            .sql("SELECT gained, lost FROM plan_sources WHERE plan_id = ?", plan.id())
            .query(
                (row, index) ->
                    List.of(
                        PackedLinks.decode(row.getBytes(1)), PackedLinks.decode(row.getBytes(2))))
            .optional()
            .map(
                links ->
                    links.get(0).length + links.get(1).length == 0
                        ? base
                        : base.changed(links.get(0), links.get(1)))
            .orElseThrow(PlanRows::deleted);
    if (side == Side.SOURCE) {
      return source;
    }
    Sizes sizes = sizes(plan);
    return source.changed(
        changes.between(plan, 0, sizes.missing()),
        changes.between(plan, sizes.missing(), sizes.missing() + sizes.excess()));
  }

  private Optional<Difference> differenceFrom(String baseId, Topology source) {
    return bases
        .topology(baseId)
        .filter(base -> base.names().equals(source.names()))
        .map(base -> new Difference(baseId, source.minus(base), base.minus(source)))
        .filter(
            difference ->
                difference.gained.length + difference.lost.length
                    <= source.linkCount() / LINKS_FOR_EACH_DIFFERENCE);
  }

  private Topology baseOf(Plan plan) {
    return bases.topology(stored(plan).baseId()).orElseThrow(PlanRows::deleted);
  }

  private Stored stored(Plan plan) {
    return find(plan)
        .orElseGet(
            () ->
                overlays.locked(
                    plan.overlayId(), locked -> find(plan).orElseGet(() -> migrate(plan))));
  }

  private Optional<Stored> find(Plan plan) {
    return database
        .sql(
            "SELECT base_id, node_count, link_count, missing, excess FROM plan_sources WHERE"
                + " plan_id = ?",
            plan.id())
        .query(
            (row, index) ->
                new Stored(
                    row.getString(1),
                    new Sizes(row.getInt(2), row.getInt(3), row.getInt(4), row.getInt(5))))
        .optional();
  }

  /** Up to database version 3, a plan had two whole topologies. */
  private Stored migrate(Plan plan) {
    prepare(plan.overlayId(), wholeTopology(plan, Side.SOURCE), wholeTopology(plan, Side.TARGET))
        .accept(plan);
    database.sql("DELETE FROM plan_topologies WHERE plan_id = ?", plan.id()).update();
    return find(plan).orElseThrow();
  }

  private Topology wholeTopology(Plan plan, Side side) {
    return database
        .sql(
            "SELECT topology FROM plan_topologies WHERE plan_id = ? AND side = ?",
            plan.id(),
            side.name())
        .query((row, index) -> row.getBytes(1))
        .optional()
        .map(TopologyBytes::decode)
        .orElseThrow(PlanRows::deleted);
  }

  /** How a source differs from a base. */
  private static final class Difference {
    final String baseId;
    final long[] gained;
    final long[] lost;

    Difference(String baseId, long[] gained, long[] lost) {
      this.baseId = baseId;
      this.gained = gained;
      this.lost = lost;
    }
  }
}
