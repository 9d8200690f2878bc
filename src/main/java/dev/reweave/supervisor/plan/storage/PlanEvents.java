package dev.reweave.supervisor.plan.storage;

import dev.reweave.http.EventLoop;
import dev.reweave.planner.Monitor;
import dev.reweave.supervisor.plan.Failure;
import dev.reweave.supervisor.plan.Plan;
import dev.reweave.supervisor.plan.PlanState;
import dev.reweave.supervisor.plan.WaitingFor;
import dev.reweave.supervisor.store.Database;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/**
 * Each plan's events, numbered from 1 under its overlay's lock, so that a stream can resume
 * anywhere.
 */
@Component
public class PlanEvents {
  private final Database database;

  /** The data of one event. */
  public record PlanEvent(
      PlanState state,
      Monitor.@Nullable Phase phase,
      Progress progress,
      @Nullable WaitingFor waitingFor,
      @Nullable Failure failure,
      Instant at) {}

  PlanEvents(Database database) {
    this.database = database;
  }

  void append(Plan plan, String type) {
    PlanEvent event =
        new PlanEvent(
            plan.state(),
            plan.phase(),
            Progress.of(plan),
            plan.waitingFor(),
            plan.failure(),
            plan.updatedAt());
    database
        .sql(
            "INSERT INTO plan_events (plan_id, id, type, data) VALUES (?, (SELECT coalesce(max(id),"
                + " 0) + 1 FROM plan_events WHERE plan_id = ?), ?, ?)",
            plan.id(),
            plan.id(),
            type,
            Database.toJson(event))
        .update();
  }

  /**
   * The plan must have been read before this call, so that a final state's event is among these.
   */
  public EventLoop.Batch after(Plan plan, long id) {
    List<EventLoop.Event> events =
        database
            .sql(
                "SELECT id, type, data FROM plan_events WHERE plan_id = ? AND id > ? ORDER BY id"
                    + " LIMIT 1000",
                plan.id(),
                id)
            .query(
                (row, index) ->
                    new EventLoop.Event(row.getLong(1), row.getString(2), row.getString(3)))
            .list();
    return new EventLoop.Batch(events, events.isEmpty() && plan.state().successors().isEmpty());
  }
}
