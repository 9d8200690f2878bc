package dev.reweave.supervisor.agents.transport;

import dev.reweave.protocol.Envelopes;
import dev.reweave.supervisor.agents.FleetSettings;
import dev.reweave.web.BoundedHttp;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.springframework.stereotype.Component;

/** Reaches agents over HTTP, with a thread for each call that is under way. */
@Component
class HttpTransport implements AgentTransport, AutoCloseable {
  private static final Duration CALL_LIMIT = Duration.ofSeconds(5);

  /** More threads let a survey pass more silent nodes at once, and cost their stacks. */
  private static final int THREADS_FOR_SURVEYS = 128;

  private final BoundedHttp http;
  private final ThreadPoolExecutor callers;

  HttpTransport(BoundedHttp http, FleetSettings settings) {
    this.http = http;
    int threads = THREADS_FOR_SURVEYS + settings.concurrency();
    callers =
        new ThreadPoolExecutor(
            threads,
            threads,
            1,
            TimeUnit.MINUTES,
            new LinkedBlockingQueue<>(),
            task -> new Thread(task, "agent-call"));
    callers.allowCoreThreadTimeOut(true);
  }

  @Override
  public CompletableFuture<BoundedHttp.Answer> post(String address, String sealed) {
    return CompletableFuture.supplyAsync(
        () -> {
          try {
            return http.post(
                address, Envelopes.PATH, sealed, CALL_LIMIT, Envelopes.MAX_REPORT_BYTES);
          } catch (IOException unanswered) {
            throw new CompletionException(unanswered);
          }
        },
        callers);
  }

  @Override
  public void close() {
    callers.shutdownNow();
  }
}
