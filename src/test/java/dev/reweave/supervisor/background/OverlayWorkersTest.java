package dev.reweave.supervisor.background;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.util.Collections;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.junit.jupiter.api.Test;

class OverlayWorkersTest {
  @Test
  void slowOverlayRunsOnceWhileFailingOneRunsAgainAndAgain() {
    CompletableFuture<Void> slowEnds = new CompletableFuture<>();
    Queue<String> runs = new ConcurrentLinkedQueue<>();
    try (OverlayWorkers workers =
        new OverlayWorkers(
            "check",
            3,
            id -> {
              runs.add(id);
              if (id.equals("failing")) {
                throw new IllegalStateException("on purpose");
              }
              slowEnds.join();
            })) {
      await()
          .until(
              () -> {
                workers.startFor(List.of("slow", "failing"));
                return runs.contains("slow") && Collections.frequency(runs, "failing") >= 3;
              });
      assertThat(runs).containsOnlyOnce("slow");

      slowEnds.complete(null);
      await()
          .until(
              () -> {
                workers.startFor(List.of("slow"));
                return Collections.frequency(runs, "slow") >= 2;
              });
    }
  }
}
