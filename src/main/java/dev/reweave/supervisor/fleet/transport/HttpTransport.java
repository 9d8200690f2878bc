package dev.reweave.supervisor.fleet.transport;

import static java.util.Objects.requireNonNull;

import dev.reweave.http.client.HttpAnswer;
import dev.reweave.http.client.HttpClientSetup;
import dev.reweave.http.client.TextPoster;
import dev.reweave.protocol.Envelopes;
import dev.reweave.supervisor.fleet.transport.AgentTransport.Lane;
import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.springframework.boot.ssl.SslBundles;
import org.springframework.core.env.Environment;
import org.springframework.stereotype.Component;

/** Reaches agents over HTTP, with a thread for each call that is under way. */
@Component
class HttpTransport implements AgentTransport, AutoCloseable {
  private static final Duration CALL_LIMIT = Duration.ofSeconds(5);

  /** More threads let a survey pass more silent nodes at once, and cost their stacks. */
  private static final int THREADS_FOR_SURVEYS = 128;

  private final TextPoster http;
  private final Map<Lane, ExecutorService> callers =
      Map.of(
          Lane.ORDERS,
          Executors.newCachedThreadPool(HttpTransport::caller),
          Lane.SURVEYS,
          forSurveys(),
          Lane.STRAGGLERS,
          forSurveys());

  HttpTransport(Environment settings, SslBundles bundles) {
    String trusted = settings.getProperty("reweave.trust-bundle");
    http =
        new TextPoster(
            HttpClientSetup.direct(
                trusted == null ? null : bundles.getBundle(trusted).createSslContext()));
  }

  private static ExecutorService forSurveys() {
    ThreadPoolExecutor pool =
        new ThreadPoolExecutor(
            THREADS_FOR_SURVEYS,
            THREADS_FOR_SURVEYS,
            1,
            TimeUnit.MINUTES,
            new LinkedBlockingQueue<>(),
            HttpTransport::caller);
    pool.allowCoreThreadTimeOut(true);
    return pool;
  }

  private static Thread caller(Runnable task) {
    return new Thread(task, "agent-call");
  }

  @Override
  public CompletableFuture<HttpAnswer> post(String address, String sealed, Lane lane) {
    return CompletableFuture.supplyAsync(
        () -> {
          try {
            return http.post(
                address,
                Envelopes.PATH,
                sealed,
                CALL_LIMIT,
                TextPoster.atMost(Envelopes.MAX_REPORT_BYTES));
          } catch (IOException unanswered) {
            throw new CompletionException(unanswered);
          }
        },
        requireNonNull(callers.get(lane)));
  }

  @Override
  public void close() {
    callers.values().forEach(ExecutorService::shutdownNow);
  }
}
