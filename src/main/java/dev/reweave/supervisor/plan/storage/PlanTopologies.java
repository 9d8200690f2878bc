package dev.reweave.supervisor.plan.storage;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.reweave.supervisor.plan.Plan;
import dev.reweave.supervisor.store.Database;
import dev.reweave.supervisor.store.TopologyBytes;
import dev.reweave.topology.NodeNames;
import dev.reweave.topology.Topology;
import java.time.Duration;
import org.springframework.stereotype.Component;

/** The topologies that each plan starts from and leads to. */
@Component
public class PlanTopologies {
  private final Database database;
  private final Cache<String, NodeNames> recentNames =
      Caffeine.newBuilder()
          .softValues()
          .maximumSize(8)
          .expireAfterAccess(Duration.ofMinutes(1))
          .build();

  /** A plan's start or end. */
  public enum Side {
    SOURCE,
    TARGET
  }

  PlanTopologies(Database database) {
    this.database = database;
  }

  public void storeTopology(Plan plan, Side side, byte[] encoded) {
    database
        .sql(
            "INSERT INTO plan_topologies (plan_id, side, topology) VALUES (?, ?, ?)",
            plan.id(),
            side.name(),
            encoded)
        .update();
  }

  public Topology topology(Plan plan, Side side) {
    return TopologyBytes.decode(
        database
            .sql(
                "SELECT topology FROM plan_topologies WHERE plan_id = ? AND side = ?",
                plan.id(),
                side.name())
            .query((row, index) -> row.getBytes(1))
            .optional()
            .orElseThrow(PlanRows::deleted));
  }

  public NodeNames names(Plan plan) {
    return recentNames.get(plan.id(), id -> topology(plan, Side.SOURCE).names());
  }
}
