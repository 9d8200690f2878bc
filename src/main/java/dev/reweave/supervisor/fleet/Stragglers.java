package dev.reweave.supervisor.fleet;

import com.github.benmanes.caffeine.cache.Caffeine;
import dev.reweave.protocol.Message;
import dev.reweave.supervisor.fleet.transport.AgentTransport.Lane;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * The members that let their last survey time out. A sleeping host sends no refusal, so each check
 * would otherwise wait out the whole time limit for it, and hold a thread that the others need.
 */
final class Stragglers {
  static final Duration PATIENCE = Duration.ofMillis(500);

  private final Duration patience;

  /** The last survey of each straggler, by key and address. */
  private final Map<String, CompletableFuture<Optional<Message>>> lastSurveys =
      Caffeine.newBuilder()
          .expireAfterWrite(Duration.ofHours(1))
          .executor(Runnable::run)
          .<String, CompletableFuture<Optional<Message>>>build()
          .asMap();

  Stragglers(Duration patience) {
    this.patience = patience;
  }

  /** A straggler's late report is not returned, but has the next survey wait in full. */
  CompletableFuture<Optional<Message>> survey(
      Member member, Function<Lane, CompletableFuture<Optional<Message>>> ask) {
    String id = member.key() + " " + member.address();
    CompletableFuture<Optional<Message>> last = lastSurveys.get(id);
    if (last == null) {
      return timed(id, () -> ask.apply(Lane.SURVEYS));
    }
    if (!last.isDone()) {
      return briefly(last)
          .thenCompose(
              reply ->
                  reply.isPresent()
                      ? survey(member, ask)
                      : CompletableFuture.completedFuture(reply));
    }
    CompletableFuture<Optional<Message>> next = timed(id, () -> ask.apply(Lane.STRAGGLERS));
    lastSurveys.replace(id, last, next);
    return briefly(next);
  }

  private CompletableFuture<Optional<Message>> timed(
      String id, Supplier<CompletableFuture<Optional<Message>>> ask) {
    long started = System.nanoTime();
    return ask.get()
        .thenApply(
            reply -> {
              if (reply.isEmpty() && System.nanoTime() - started > patience.toNanos()) {
                lastSurveys.put(id, CompletableFuture.completedFuture(reply));
              } else {
                lastSurveys.remove(id);
              }
              return reply;
            });
  }

  private CompletableFuture<Optional<Message>> briefly(CompletableFuture<Optional<Message>> reply) {
    return reply
        .copy()
        .completeOnTimeout(Optional.empty(), patience.toMillis(), TimeUnit.MILLISECONDS);
  }
}
