package dev.reweave.supervisor.plan;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.reweave.primitive.Steps;
import dev.reweave.supervisor.store.Database;
import dev.reweave.supervisor.store.TopologyBytes;
import dev.reweave.topology.NodeNames;
import dev.reweave.topology.Topology;
import dev.reweave.web.Problem;
import dev.reweave.web.ProblemCode;
import java.time.Duration;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.springframework.stereotype.Component;

/** The large parts of a plan: its source, its target, and its steps in chunks. */
@Component
public class PlanContents {
  /** Part of the stored format. */
  private static final int CHUNK_STEPS = 4096;

  private final Database database;
  private final Cache<String, NodeNames> recentNames =
      Caffeine.newBuilder()
          .softValues()
          .maximumSize(8)
          .expireAfterAccess(Duration.ofMinutes(1))
          .build();

  enum Side {
    SOURCE,
    TARGET
  }

  PlanContents(Database database) {
    this.database = database;
  }

  void storeTopology(Plan plan, Side side, byte[] encoded) {
    database
        .sql(
            "INSERT INTO plan_topologies (plan_id, side, topology) VALUES (?, ?, ?)",
            plan.id(),
            side.name(),
            encoded)
        .update();
  }

  Topology topology(Plan plan, Side side) {
    return TopologyBytes.decode(
        database
            .sql(
                "SELECT topology FROM plan_topologies WHERE plan_id = ? AND side = ?",
                plan.id(),
                side.name())
            .query((row, index) -> row.getBytes(1))
            .optional()
            .orElseThrow(PlanContents::deleted));
  }

  void storeSteps(Plan plan, Steps steps) {
    for (int first = 0; first < steps.size(); first += CHUNK_STEPS) {
      database
          .sql(
              "INSERT INTO plan_steps (plan_id, chunk, steps) VALUES (?, ?, ?)",
              plan.id(),
              first / CHUNK_STEPS,
              steps.encode(first, Math.min(steps.size(), first + CHUNK_STEPS)))
          .update();
    }
  }

  /**
   * Steps from an index on: at least one, at most {@code limit}, and no more than one chunk holds.
   */
  public Steps someSteps(Plan plan, int first, int limit) {
    byte[] chunk =
        database
            .sql(
                "SELECT steps FROM plan_steps WHERE plan_id = ? AND chunk = ?",
                plan.id(),
                first / CHUNK_STEPS)
            .query((row, index) -> row.getBytes(1))
            .optional()
            .orElseThrow(PlanContents::deleted);
    return Steps.decode(chunk, first % CHUNK_STEPS, limit);
  }

  /** A range of steps by name, fetched chunk by chunk as the stream is consumed. */
  Stream<StepView> steps(Plan plan, int from, int to) {
    NodeNames names = recentNames.get(plan.id(), id -> topology(plan, Side.SOURCE).names());
    return IntStream.iterate(
            from, first -> first < to, first -> (first / CHUNK_STEPS + 1) * CHUNK_STEPS)
        .boxed()
        .flatMap(first -> StepView.of(someSteps(plan, first, to - first), first, names));
  }

  private static Problem deleted() {
    return new Problem(ProblemCode.NOT_FOUND, "The plan has been deleted.");
  }
}
