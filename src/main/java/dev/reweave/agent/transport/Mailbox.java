package dev.reweave.agent.transport;

import dev.reweave.protocol.Message;
import dev.reweave.refusal.ErrorCode;
import dev.reweave.refusal.Refusal;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The calls that wait for one outbound-only node, and its one open {@link Message.Fetch}. */
final class Mailbox {
  /** Below the 30 s after which the most hasty NATs and proxies drop a quiet connection. */
  static final Duration HOLD = Duration.ofSeconds(20);

  /** A node that runs tries again sooner than this, so after it a call need not wait. */
  private static final Duration ABSENT_AFTER = Fetcher.LONGEST_PAUSE.plusSeconds(2);

  private static final Comparator<Message.Fetch> AGE =
      Comparator.comparingLong(Message.Fetch::revision).thenComparingLong(Message.Fetch::number);

  private final InstantSource clock;
  private final List<Message.Fetched.Call> waiting = new ArrayList<>();
  private Message.@Nullable Fetch latest;
  private CompletableFuture<List<Message.Fetched.Call>> open =
      CompletableFuture.completedFuture(List.of());
  private volatile Instant lastOpen;

  Mailbox(InstantSource clock) {
    this.clock = clock;
    lastOpen = clock.instant();
  }

  /** Completes with the next calls, or with none after a while or once a later fetch has come. */
  @SuppressWarnings("FutureReturnValueIgnored") // Noting the time cannot fail.
  synchronized CompletableFuture<List<Message.Fetched.Call>> fetch(Message.Fetch fetch) {
    // R2: a replay must not take the calls of a node that is there to get them.
    if (latest != null && AGE.compare(fetch, latest) <= 0 && !isAbsent()) {
      throw new Refusal(
          ErrorCode.INVALID_REQUEST,
          "This node has had a later fetch from that key. If a copy of its folder runs, stop one.");
    }
    latest = fetch;
    release();
    open = new CompletableFuture<>();
    open.completeOnTimeout(List.of(), HOLD.toMillis(), TimeUnit.MILLISECONDS)
        .thenRun(() -> lastOpen = clock.instant());
    handOver();
    return open;
  }

  synchronized void add(Message.Fetched.Call call) {
    waiting.add(call);
    handOver();
  }

  synchronized void withdraw(Message.Fetched.Call call) {
    waiting.remove(call);
  }

  synchronized void release() {
    open.complete(List.of());
  }

  synchronized boolean isAbsent() {
    return open.isDone() && lastOpen.plus(ABSENT_AFTER).isBefore(clock.instant());
  }

  private void handOver() {
    List<Message.Fetched.Call> calls = List.copyOf(waiting);
    if (!calls.isEmpty() && open.complete(calls)) {
      waiting.removeAll(calls);
    }
  }
}
