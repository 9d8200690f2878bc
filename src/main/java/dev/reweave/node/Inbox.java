package dev.reweave.node;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.reweave.host.Utf8;
import dev.reweave.node.relay.Mailboxes;
import dev.reweave.protocol.Delivery;
import dev.reweave.protocol.Envelopes;
import dev.reweave.protocol.Message;
import dev.reweave.web.BoundedHttp.Answer;
import dev.reweave.web.Problem;
import dev.reweave.web.ProblemCode;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.CharacterCodingException;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.springframework.stereotype.Component;

/**
 * Answers sealed messages, however they have come. Limits apply before any signature is checked,
 * and each refusal is a {@link Problem}.
 */
@Component
class Inbox {
  private static final Answer NO_REPLY = new Answer(204, "");

  private final Envelopes envelopes;
  private final DurableNode durable;
  private final Outbox outbox;
  private final Mailboxes mailboxes;
  private final Rejections rejections;
  private final FolderHealth disk;
  private final CopyHealth copies;
  private final int perSecond;

  /** Messages from each address in the second since its first. */
  private final Cache<String, AtomicInteger> recent =
      Caffeine.newBuilder()
          .expireAfterWrite(Duration.ofSeconds(1))
          .maximumSize(10_000)
          .executor(Runnable::run)
          .build();

  Inbox(
      Envelopes envelopes,
      DurableNode durable,
      Outbox outbox,
      Mailboxes mailboxes,
      Rejections rejections,
      FolderHealth disk,
      CopyHealth copies,
      AgentSettings settings) {
    this.envelopes = envelopes;
    this.durable = durable;
    this.outbox = outbox;
    this.mailboxes = mailboxes;
    this.rejections = rejections;
    this.disk = disk;
    this.copies = copies;
    perSecond = settings.messagesPerSecond();
  }

  /** The answer is there at once, except to a fetch and to a message that is relayed. */
  CompletableFuture<Answer> answer(InputStream body, String sender)
      throws IOException, InterruptedException {
    requireWithinRate(sender);
    String text = textOf(body, sender);
    Delivery delivery;
    try {
      delivery = envelopes.open(text);
    } catch (Envelopes.Invalid invalid) {
      return relay(text, invalid)
          .orElseThrow(
              () ->
                  refused(
                      sender,
                      invalid.kind().name(),
                      ProblemCode.INVALID_REQUEST,
                      String.valueOf(invalid.getMessage())));
    }
    if (delivery.message() instanceof Message.Fetch fetch) {
      return hold(delivery.from(), fetch);
    }
    requireRightSigner(delivery, sender);
    return CompletableFuture.completedFuture(replyTo(delivery));
  }

  void requireWithinRate(String sender) {
    if (recent.get(sender, address -> new AtomicInteger()).incrementAndGet() > perSecond) {
      throw refused(
          sender,
          "RATE_LIMIT",
          ProblemCode.BUSY,
          "This node takes " + perSecond + " messages a second from one address.");
    }
  }

  /** R3: only from the pinned key, and only down a connection that its recipient has opened. */
  private Optional<CompletableFuture<Answer>> relay(String text, Envelopes.Invalid invalid) {
    if (invalid.kind() != Envelopes.Invalid.Cause.WRONG_RECIPIENT) {
      return Optional.empty();
    }
    return envelopes
        .recipientIfSignedBy(durable.node().settings().supervisorKey(), text)
        .filter(durable.node()::isRelayOf)
        .map(key -> mailboxes.call(key, text, Mailboxes.Caller.SUPERVISOR));
  }

  /**
   * Not counted as a rejection, since an honest fetch often comes before the step that it is for.
   */
  private CompletableFuture<Answer> hold(String key, Message.Fetch fetch) {
    if (!durable.node().isRelayOf(key)) {
      throw new Problem(
          ProblemCode.NOT_FOUND,
          "This node has no link or step with an outbound-only member of that key.");
    }
    return mailboxes
        .fetch(key, fetch)
        .thenApply(
            calls ->
                new Answer(
                    200,
                    envelopes.seal(
                        key, new Message.Fetched(fetch.revision(), fetch.number(), calls))));
  }

  private Answer replyTo(Delivery delivery) throws InterruptedException {
    Message message = delivery.message();
    copies.requireNotHalted();
    if (message instanceof Message.Survey) {
      // A report would pass the node off as able to take a step.
      disk.requireUsable();
    }
    // Every other reply is ready when the message has been handled.
    boolean mayWait =
        message instanceof Message.Order
            || message instanceof Message.Prepare
            || message instanceof Message.Hello
            || message instanceof Message.Commit;
    Optional<String> reply = outbox.replyTo(delivery, mayWait, () -> durable.receive(delivery));
    // This very message may have halted the node.
    copies.requireNotHalted();
    return reply.map(text -> new Answer(200, text)).orElse(NO_REPLY);
  }

  private String textOf(InputStream body, String sender) throws IOException {
    byte[] bytes = body.readNBytes(Envelopes.MAX_PEER_BYTES + 1);
    if (bytes.length > Envelopes.MAX_PEER_BYTES) {
      throw refused(
          sender,
          "TOO_LARGE",
          ProblemCode.TOO_LARGE,
          "A message has at most " + Envelopes.MAX_PEER_BYTES + " bytes.");
    }
    try {
      return Utf8.decode(bytes);
    } catch (CharacterCodingException notText) {
      throw refused(
          sender,
          Envelopes.Invalid.Cause.MALFORMED.name(),
          ProblemCode.INVALID_REQUEST,
          "A message must be valid UTF-8.");
    }
  }

  private void requireRightSigner(Delivery delivery, String sender) {
    Message message = delivery.message();
    if ((message instanceof Message.Order
            || message instanceof Message.Survey
            || message instanceof Message.Validate
            || message instanceof Message.Forwarded)
        && !delivery.from().equals(durable.node().settings().supervisorKey())) {
      throw refused(
          sender,
          "NOT_THE_SUPERVISOR",
          ProblemCode.INVALID_REQUEST,
          "This node has pinned another supervisor key. Its operator can change"
              + " reweave.node.supervisor-key.");
    }
  }

  private Problem refused(String sender, String reason, ProblemCode code, String detail) {
    rejections.noteMessage(reason, sender, detail);
    return new Problem(code, detail);
  }
}
