package dev.reweave.supervisor.plan.storage;

import dev.reweave.primitive.Steps;
import dev.reweave.supervisor.plan.Plan;
import dev.reweave.supervisor.plan.StepView;
import dev.reweave.supervisor.store.Database;
import dev.reweave.topology.NodeNames;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.springframework.stereotype.Component;

/** Each plan's steps, in chunks. */
@Component
public class PlanSteps {
  /** Part of the stored format. */
  private static final int CHUNK_STEPS = 4096;

  private final Database database;

  PlanSteps(Database database) {
    this.database = database;
  }

  public void store(Plan plan, Steps steps) {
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
            .orElseThrow(PlanRows::deleted);
    return Steps.decode(chunk, first % CHUNK_STEPS, limit);
  }

  /** A range of steps by name, fetched chunk by chunk as the stream is consumed. */
  public Stream<StepView> named(Plan plan, NodeNames names, int from, int to) {
    return IntStream.iterate(
            from, first -> first < to, first -> (first / CHUNK_STEPS + 1) * CHUNK_STEPS)
        .boxed()
        .flatMap(first -> StepView.of(someSteps(plan, first, to - first), first, names));
  }
}
