package dev.reweave.supervisor.plan.workers;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Spaces out the attempts at a plan whose work the database keeps refusing. */
final class Retries {
  private static final Duration FIRST_PAUSE = Duration.ofMillis(500);

  /** How long a plan may stand still after the database is back. */
  private static final Duration LONGEST_PAUSE = Duration.ofSeconds(15);

  private final InstantSource clock;
  private final Map<String, Pause> pauses = new ConcurrentHashMap<>();

  private record Pause(Duration length, Instant end) {}

  Retries(InstantSource clock) {
    this.clock = clock;
  }

  void failed(String planId) {
    pauses.compute(
        planId,
        (id, last) -> {
          Duration length =
              last == null
                  ? FIRST_PAUSE
                  : Collections.min(List.of(last.length().multipliedBy(2), LONGEST_PAUSE));
          return new Pause(length, clock.instant().plus(length));
        });
  }

  boolean isDue(String planId) {
    Pause pause = pauses.get(planId);
    return pause == null || !clock.instant().isBefore(pause.end());
  }

  void forgetAllBut(Set<String> planIds) {
    pauses.keySet().retainAll(planIds);
  }
}
