package dev.reweave.node;

import dev.reweave.host.Causes;
import dev.reweave.host.LimitedLog;
import dev.reweave.node.relay.Mailboxes;
import dev.reweave.protocol.Contact;
import dev.reweave.protocol.Delivery;
import dev.reweave.protocol.Effects;
import dev.reweave.protocol.Envelopes;
import dev.reweave.protocol.Message;
import dev.reweave.web.BoundedHttp;
import java.io.IOException;
import java.net.SocketTimeoutException;
import java.time.Duration;
import java.util.Collections;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.stereotype.Component;

/**
 * Carries the state machine's messages over HTTP. A request is a POST, or goes to an outbound-only
 * node's mailbox, and a reply is the response to the request that still waits for it. Any message
 * may be lost, since the machine repeats itself.
 */
@Component
class Outbox implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Outbox.class);
  private static final Duration CALL_LIMIT = Duration.ofSeconds(5);
  private static final long REPLY_MILLIS = 2000;
  private static final int MAX_WAITING = 96;

  /** A supervisor can start and abort steps faster than calls to a silent node time out. */
  private static final int MAX_CALLS = 512;

  /**
   * So that a few silent nodes cannot take all calls. What is dropped is repeated at a later tick.
   */
  private static final int MAX_CALLS_TO_ONE_NODE = 8;

  private final LimitedLog faults = LimitedLog.forFaults(Outbox.class);
  private final Envelopes envelopes;
  private final BoundedHttp http;
  private final Mailboxes mailboxes;
  private final Rejections rejections;
  private final Map<String, CompletableFuture<Message>> waiting = new ConcurrentHashMap<>();

  /** The recipient's key for each exchange that this node has begun. */
  private final Map<String, String> underWay = new ConcurrentHashMap<>();

  private final ExecutorService callers =
      Executors.newCachedThreadPool(task -> new Thread(task, "outbox"));

  Outbox(Envelopes envelopes, BoundedHttp http, Mailboxes mailboxes, Rejections rejections) {
    this.mailboxes = mailboxes;
    this.envelopes = envelopes;
    this.http = http;
    this.rejections = rejections;
  }

  /** Never blocks. A request that is still under way is not sent again. */
  void send(Effects.Send send, Consumer<Delivery> onReply) {
    String exchange = send.toKey() + " " + send.message().topic();
    String address = send.address();
    if (address == null) {
      Optional.ofNullable(waiting.remove(exchange))
          .ifPresent(request -> request.complete(send.message()));
    } else if (!callers.isShutdown() && begin(exchange, send.toKey())) {
      callers.execute(
          () -> {
            try {
              call(address, send).ifPresent(onReply);
            } catch (IOException | RuntimeException lost) {
              noteLoss(address, lost);
            } finally {
              underWay.remove(exchange);
            }
          });
    }
  }

  private synchronized boolean begin(String exchange, String toKey) {
    return underWay.size() < MAX_CALLS
        && Collections.frequency(underWay.values(), toKey) < MAX_CALLS_TO_ONE_NODE
        && underWay.putIfAbsent(exchange, toKey) == null;
  }

  private void noteLoss(String address, Exception fault) {
    if (Causes.isPlainSilence(fault)) {
      LOG.debug("No answer from {}: {}", address, fault.toString());
    } else {
      faults.write("The call to {} failed: {}", address, fault.toString());
    }
  }

  /** Whether a node answers now, with its own key. */
  boolean answers(Contact node, Message request) {
    try {
      return call(node.address(), new Effects.Send(node.key(), node.address(), request))
          .isPresent();
    } catch (IOException silent) {
      return false;
    }
  }

  /** Has a request handled, and returns the sealed reply if there is one in time. */
  Optional<String> replyTo(Delivery request, boolean mayWait, Runnable handle)
      throws InterruptedException {
    String exchange = request.from() + " " + request.message().topic();
    CompletableFuture<Message> reply = new CompletableFuture<>();
    waiting.put(exchange, reply);
    try {
      handle.run();
      return Optional.of(
          envelopes.seal(
              request.from(),
              reply.get(
                  mayWait && waiting.size() <= MAX_WAITING ? REPLY_MILLIS : 0,
                  TimeUnit.MILLISECONDS)));
    } catch (TimeoutException | ExecutionException none) {
      return Optional.empty();
    } finally {
      waiting.remove(exchange, reply);
    }
  }

  private Optional<Delivery> call(String address, Effects.Send send) throws IOException {
    String sealed = envelopes.seal(send.toKey(), send.message());
    BoundedHttp.Answer answer =
        address.isEmpty()
            ? callOutboundOnly(send.toKey(), sealed)
            : http.post(address, Envelopes.PATH, sealed, CALL_LIMIT, Envelopes.MAX_PEER_BYTES);
    if (answer.status() >= 300) {
      faults.write(
          "{} refuses a message with status {}: {}", address, answer.status(), answer.body());
    }
    try {
      return answer.status() == 200
          ? Optional.of(envelopes.openReply(answer.body(), send.toKey(), send.message()))
          : Optional.empty();
    } catch (Envelopes.Invalid invalid) {
      rejections.noteMessage(invalid.kind().name(), address, String.valueOf(invalid.getMessage()));
      return Optional.empty();
    }
  }

  private BoundedHttp.Answer callOutboundOnly(String key, String sealed) throws IOException {
    try {
      return mailboxes.call(key, sealed, Mailboxes.Caller.SELF).join();
    } catch (CompletionException unanswered) {
      throw new SocketTimeoutException(Causes.describe(unanswered));
    }
  }

  @Override
  public void close() {
    callers.shutdown();
  }
}
