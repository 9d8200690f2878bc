package dev.reweave.agent.transport;

import dev.reweave.host.Causes;
import dev.reweave.host.LimitedLog;
import dev.reweave.host.Threads;
import dev.reweave.http.client.HttpAnswer;
import dev.reweave.http.client.TextPoster;
import dev.reweave.protocol.Contact;
import dev.reweave.protocol.Delivery;
import dev.reweave.protocol.Effects;
import dev.reweave.protocol.Envelopes;
import dev.reweave.protocol.Message;
import dev.reweave.refusal.Refusal;
import java.io.IOException;
import java.net.SocketTimeoutException;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Carries the state machine's messages over HTTP. A request is a POST, or goes to an outbound-only
 * node's mailbox, and a reply is the response to the request that still waits for it. Any message
 * may be lost, since the machine repeats itself.
 */
public final class Outbox implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Outbox.class);
  private static final Duration CALL_LIMIT = Duration.ofSeconds(5);
  private static final long REPLY_MILLIS = 2000;
  private static final int MAX_WAITING = 96;

  /** A supervisor can start and abort steps faster than calls to a silent node time out. */
  private static final int MAX_QUEUED_FOR_STEPS = 256;

  /**
   * So that a few silent nodes cannot take all calls. What is dropped is repeated at a later tick.
   */
  private static final int MAX_CALLS_TO_ONE_NODE = 8;

  private final LimitedLog faults = LimitedLog.forFaults(Outbox.class);
  private final Envelopes envelopes;
  private final TextPoster http;
  private final MemoryBudget budget;
  private final Mailboxes mailboxes;
  private final Rejections rejections;
  private final Map<String, CompletableFuture<Optional<Message>>> waiting =
      new ConcurrentHashMap<>();

  /** The topics of the exchanges that this node has begun, by their recipient's key. */
  private final Map<String, Set<String>> underWay = new HashMap<>();

  /** Two pools, so that no step waits behind the greetings of silent neighbours. */
  private final ThreadPoolExecutor forSteps;

  private final ThreadPoolExecutor forUpkeep;

  public Outbox(
      Envelopes envelopes,
      TextPoster http,
      MemoryBudget budget,
      Mailboxes mailboxes,
      Rejections rejections) {
    this.envelopes = envelopes;
    this.http = http;
    this.budget = budget;
    this.mailboxes = mailboxes;
    this.rejections = rejections;
    forSteps = Threads.pool("outbox", budget.calls() / 2);
    forUpkeep = Threads.pool("outbox", budget.calls() / 2);
  }

  /** Never blocks. A request that is still under way is not sent again. */
  public void send(Effects.Send send, Consumer<Delivery> onReply) {
    String address = send.address();
    ThreadPoolExecutor callers = isUpkeep(send.message()) ? forUpkeep : forSteps;
    if (address == null) {
      Optional.ofNullable(waiting.remove(send.toKey() + " " + send.message().topic()))
          .ifPresent(request -> request.complete(Optional.of(send.message())));
    } else if ((isUpkeep(send.message()) || forSteps.getQueue().size() < MAX_QUEUED_FOR_STEPS)
        && begin(send)) {
      callers.execute(
          () -> {
            try {
              call(address, send, onReply);
            } catch (IOException | RuntimeException lost) {
              noteLoss(address, lost);
            } finally {
              end(send);
            }
          });
    }
  }

  private static boolean isUpkeep(Message message) {
    return (message instanceof Message.Hello hello && hello.settled() != null)
        || message instanceof Message.Certificates
        || message instanceof Message.Listings
        || message instanceof Message.Part;
  }

  private synchronized boolean begin(Effects.Send send) {
    Set<String> topics = underWay.computeIfAbsent(send.toKey(), first -> new HashSet<>());
    return topics.size() < MAX_CALLS_TO_ONE_NODE && topics.add(send.message().topic());
  }

  private synchronized void end(Effects.Send send) {
    underWay.computeIfPresent(
        send.toKey(),
        (key, topics) -> topics.remove(send.message().topic()) && topics.isEmpty() ? null : topics);
    if (underWay.isEmpty()) {
      notifyAll();
    }
  }

  /** Returns once no request is under way, or after the limit. */
  public synchronized void awaitQuiet(Duration limit) throws InterruptedException {
    long deadline = System.nanoTime() + limit.toNanos();
    while (!underWay.isEmpty() && deadline - System.nanoTime() > 0) {
      TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
    }
  }

  private void noteLoss(String address, Exception fault) {
    if (Causes.isPlainSilence(fault) || forSteps.isShutdown()) {
      LOG.debug("No answer from {}: {}", address, fault.toString());
    } else {
      faults.write("The call to {} failed: {}", address, fault.toString());
    }
  }

  /** Whether a node answers now, with its own key. */
  public boolean answers(Contact node, Message request) {
    return ask(node, request).isPresent();
  }

  /** A signed reply, and the time from sending the request until that reply had arrived. */
  public record Reply(Message message, Duration roundTrip) {}

  /**
   * Calls a node for the runtime's own purposes, and waits. The state machine sees nothing of it.
   */
  public Optional<Reply> ask(Contact node, Message request) {
    try {
      return call(
          node.address(), new Effects.Send(node.key(), node.address(), request), reply -> {});
    } catch (IOException | Refusal silent) {
      return Optional.empty();
    }
  }

  /** Has a request handled, and completes with its reply if there is one in time. */
  @SuppressWarnings("FutureReturnValueIgnored") // Tidying up cannot fail.
  public CompletableFuture<Optional<Message>> replyTo(
      Delivery request, boolean mayWait, Runnable handle) {
    String exchange = request.from() + " " + request.message().topic();
    CompletableFuture<Optional<Message>> reply = new CompletableFuture<>();
    waiting.put(exchange, reply);
    reply.whenComplete((done, fault) -> waiting.remove(exchange, reply));
    try {
      handle.run();
    } finally {
      if (mayWait && waiting.size() <= MAX_WAITING) {
        reply.completeOnTimeout(Optional.empty(), REPLY_MILLIS, TimeUnit.MILLISECONDS);
      } else {
        reply.complete(Optional.empty());
      }
    }
    return reply;
  }

  private Optional<Reply> call(String address, Effects.Send send, Consumer<Delivery> onReply)
      throws IOException {
    try (MemoryBudget.Lease lease = budget.lease()) {
      String sealed = envelopes.seal(send.toKey(), send.message());
      lease.cover(sealed.length());
      long start = System.nanoTime();
      HttpAnswer answer =
          address.isEmpty()
              ? callOutboundOnly(send.toKey(), sealed, lease)
              : http.post(
                  address,
                  Envelopes.PATH,
                  sealed,
                  CALL_LIMIT,
                  body ->
                      new BodyBuffer(lease, Envelopes.MAX_PEER_BYTES).readFrom(body).takeText());
      Duration taken = Duration.ofNanos(System.nanoTime() - start);
      if (answer.status() >= 300) {
        faults.write(
            "{} refuses a message with status {}: {}", address, answer.status(), answer.body());
      }
      if (answer.status() != 200) {
        return Optional.empty();
      }
      Delivery reply =
          Parsing.open(() -> envelopes.openReply(answer.body(), send.toKey(), send.message()));
      onReply.accept(reply);
      return Optional.of(new Reply(reply.message(), taken));
    } catch (Envelopes.Invalid invalid) {
      rejections.noteMessage(invalid.kind().name(), address, String.valueOf(invalid.getMessage()));
      return Optional.empty();
    }
  }

  private HttpAnswer callOutboundOnly(String key, String sealed, MemoryBudget.Lease lease)
      throws IOException {
    try {
      HttpAnswer answer = mailboxes.call(key, sealed, Mailboxes.Caller.SELF).join();
      lease.cover(answer.body().length());
      return answer;
    } catch (CompletionException unanswered) {
      throw new SocketTimeoutException(Causes.describe(unanswered));
    }
  }

  @Override
  public void close() {
    for (ThreadPoolExecutor callers : List.of(forSteps, forUpkeep)) {
      callers.shutdown();
      callers.getQueue().clear();
    }
  }
}
