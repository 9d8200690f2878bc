package dev.reweave.agent.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class TickerTest {
  @Test
  void exceptionIsOutlivedAndErrorReachesTheThreadsHandler() throws Exception {
    CompletableFuture<Throwable> uncaught = new CompletableFuture<>();
    AtomicInteger ticks = new AtomicInteger();
    new Ticker(
            () -> {
              Thread.currentThread()
                  .setUncaughtExceptionHandler((thread, fault) -> uncaught.complete(fault));
              if (ticks.incrementAndGet() == 1) {
                throw new IllegalStateException("passing");
              }
              throw new OutOfMemoryError("fatal");
            },
            () -> {})
        .start();
    assertThat(uncaught.get(1, TimeUnit.MINUTES)).hasMessage("fatal");
  }
}
