package dev.reweave.agent.links;

import dev.reweave.protocol.observed.Health;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * The recent checks of one link. Three results in a row change its health, so that one lost packet
 * does not. Times are in nanoseconds.
 *
 * @param since when the run of results began that has led to this health
 * @param against the results in a row that speak against it
 * @param againstSince when the first of those was due
 */
record HealthHistory(
    Health health,
    long since,
    int against,
    long againstSince,
    @Nullable String message,
    @Nullable Duration roundTrip) {
  static final int IN_A_ROW = 3;

  static HealthHistory unknown(long now) {
    return new HealthHistory(Health.UNKNOWN, now, 0, now, null, null);
  }

  /** A link that passes gets the health {@code ifSound}. */
  HealthHistory after(Handlers.CheckResult result, long startedAt, Health ifSound) {
    boolean failed = result.fault() != null;
    String last = failed ? result.fault() : message;
    if (failed == (health == Health.FAILING)) {
      return new HealthHistory(
          failed ? health : ifSound, since, 0, startedAt, last, result.roundTrip());
    }
    long began = against == 0 ? startedAt : againstSince;
    return against + 1 < IN_A_ROW
        ? new HealthHistory(health, since, against + 1, began, last, roundTrip)
        : new HealthHistory(
            failed ? Health.FAILING : ifSound, began, 0, began, last, result.roundTrip());
  }
}
