package dev.reweave.supervisor;

import dev.reweave.supervisor.overlay.health.Health;
import dev.reweave.supervisor.overlay.health.HealthChecks;
import dev.reweave.supervisor.plan.PlanState;
import dev.reweave.supervisor.plan.storage.PlanRows;
import dev.reweave.supervisor.store.Database;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.MultiGauge;
import io.micrometer.core.instrument.Tags;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Component;

/** The metrics of each overlay's health, on which the shipped alert rules rest. */
@Component
class HealthGauges {
  private static final List<String> INTENT_STATES = List.of("SATISFIED", "CONVERGING", "BLOCKED");

  private static final int LINKS_SHOWN = 100;

  private final Database database;
  private final HealthChecks checks;
  private final PlanRows plans;
  private final MultiGauge connected;
  private final MultiGauge silent;
  private final MultiGauge failing;
  private final MultiGauge failingFor;
  private final MultiGauge intents;
  private final MultiGauge waits;

  HealthGauges(Database database, HealthChecks checks, PlanRows plans, MeterRegistry meters) {
    this.database = database;
    this.checks = checks;
    this.plans = plans;
    connected =
        MultiGauge.builder("reweave.overlay.connected")
            .description("1 unless the overlay is split")
            .register(meters);
    silent =
        MultiGauge.builder("reweave.overlay.silent.members")
            .description("Members that gave no report")
            .register(meters);
    failing =
        MultiGauge.builder("reweave.overlay.failing.links")
            .description("Pairs of neighbours whose link carries no traffic")
            .register(meters);
    failingFor =
        MultiGauge.builder("reweave.link.failing.seconds")
            .description("How long a link has been failing; at most 100 links of each overlay")
            .register(meters);
    intents =
        MultiGauge.builder("reweave.intent")
            .description("1 for the state that the intent is in")
            .register(meters);
    waits =
        MultiGauge.builder("reweave.plan.waiting.seconds")
            .description("How long the running plan's step has waited")
            .register(meters);
  }

  @Scheduled(fixedDelay = 5000)
  void refresh() {
    Map<String, Health> byName = new TreeMap<>();
    List<MultiGauge.Row<?>> failingLinks = new ArrayList<>();
    database
        .sql(
            "SELECT name, id FROM overlays WHERE mode = 'AGENTS' OR id IN (SELECT overlay_id FROM"
                + " intents)")
        .query((row, index) -> Map.entry(row.getString(1), row.getString(2)))
        .list()
        .forEach(
            overlay -> {
              byName.put(overlay.getKey(), checks.of(overlay.getValue()));
              checks.failingLinks(overlay.getValue()).links().stream()
                  .limit(LINKS_SHOWN)
                  .forEach(
                      link ->
                          failingLinks.add(
                              MultiGauge.Row.of(
                                  Tags.of(
                                      "overlay",
                                      overlay.getKey(),
                                      "source",
                                      link.source(),
                                      "target",
                                      link.target()),
                                  (System.currentTimeMillis() - link.since()) / 1000)));
            });
    failingFor.register(failingLinks, true);
    show(failing, byName, Health::failingLinks);
    show(connected, byName, health -> health.connected() ? 1 : 0);
    show(silent, byName, Health::silentCount);
    intents.register(
        byName.entrySet().stream()
            .filter(overlay -> overlay.getValue().intent() != null)
            .flatMap(
                overlay ->
                    INTENT_STATES.stream()
                        .map(
                            state ->
                                MultiGauge.Row.of(
                                    Tags.of("overlay", overlay.getKey(), "state", state),
                                    state.equals(overlay.getValue().intent()) ? 1 : 0)))
            .toList(),
        true);
    waits.register(
        plans.active().stream()
            .filter(plan -> plan.state() == PlanState.RUNNING)
            .map(
                plan ->
                    MultiGauge.Row.of(
                        Tags.of("overlay", plan.overlay()),
                        plan.waitingFor() == null
                            ? 0
                            : Duration.between(plan.waitingFor().since(), Instant.now())
                                .toSeconds()))
            .toList(),
        true);
  }

  private static void show(
      MultiGauge gauge, Map<String, Health> byName, Function<Health, Integer> value) {
    gauge.register(
        byName.entrySet().stream()
            .map(
                overlay ->
                    MultiGauge.Row.of(
                        Tags.of("overlay", overlay.getKey()), value.apply(overlay.getValue())))
            .toList(),
        true);
  }
}
