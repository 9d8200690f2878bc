package dev.reweave.supervisor.plan.workers;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class RetriesTest {
  private Instant now = Instant.EPOCH;

  @Test
  void pausesDoubleUpToLimit() {
    Retries retries = new Retries(() -> now);
    List<Long> pauses = new ArrayList<>();
    for (int attempt = 0; attempt < 7; attempt++) {
      Instant failed = now;
      retries.failed("plan");
      while (!retries.isDue("plan")) {
        now = now.plusMillis(100);
      }
      pauses.add(Duration.between(failed, now).toMillis());
    }
    assertThat(pauses).containsExactly(500L, 1000L, 2000L, 4000L, 8000L, 15_000L, 15_000L);
  }
}
