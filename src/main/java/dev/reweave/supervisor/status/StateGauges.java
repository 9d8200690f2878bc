package dev.reweave.supervisor.status;

import dev.reweave.supervisor.plan.PlanState;
import dev.reweave.supervisor.store.Database;
import io.micrometer.core.instrument.MultiGauge;
import io.micrometer.core.instrument.Tags;
import java.util.Arrays;
import org.springframework.stereotype.Component;

/**
 * The metrics that come from the database, and so are the same on every supervisor that shares it.
 */
@Component
class StateGauges {
  private final Database database;
  private final MultiGauge plans;
  private final MultiGauge reachable;

  StateGauges(Database database, DatabaseGauges gauges) {
    this.database = database;
    plans = gauges.add("reweave.plans", "Stored plans by state");
    reachable = gauges.add("reweave.node.reachable", "1 if an agent answered the last check");
    gauges.fillBy(this::refresh);
  }

  private void refresh() {
    plans.register(
        Arrays.stream(PlanState.values())
            .map(
                state ->
                    MultiGauge.Row.of(
                        Tags.of("state", state.name()),
                        database
                            .sql("SELECT count(*) FROM plans WHERE state = ?", state.name())
                            .query(Long.class)
                            .single()))
            .toList(),
        true);
    reachable.register(
        database
            .sql(
                "SELECT o.name, m.name, m.reachable FROM members m JOIN overlays o ON o.id ="
                    + " m.overlay_id")
            .query(
                (row, index) ->
                    MultiGauge.Row.of(
                        Tags.of("overlay", row.getString(1), "node", row.getString(2)),
                        row.getBoolean(3) ? 1 : 0))
            .list(),
        true);
  }
}
