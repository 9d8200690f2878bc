package dev.reweave.node.relay;

import dev.reweave.host.Utf8;
import dev.reweave.protocol.Envelopes;
import dev.reweave.protocol.Message;
import dev.reweave.web.BoundedHttp;
import dev.reweave.web.Problem;
import dev.reweave.web.ProblemCode;
import dev.reweave.web.Secrets;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Predicate;

/**
 * A relay's side: it calls outbound-only nodes down the connections that they keep, within the
 * bounds of rule R4. It opens no connection, and holds no thread while it waits.
 */
public final class Mailboxes {
  /** Followed by a call's id, a slash and the answer's status. */
  public static final String ANSWERS = "/node/v1/answers/";

  /** Between the 2 s that a node may take to reply, and the 5 s that the supervisor waits. */
  private static final Duration CALL_LIMIT = Duration.ofSeconds(4);

  private static final int MAX_LARGE_ANSWERS_AT_ONCE = 4;
  private static final int CHUNK_BYTES = 8192;

  private final InstantSource clock;
  private final Map<String, Mailbox> byKey = new ConcurrentHashMap<>();
  private final Map<String, Pending> byId = new ConcurrentHashMap<>();
  private final Semaphore largeAnswers = new Semaphore(MAX_LARGE_ANSWERS_AT_ONCE);
  private volatile boolean closed;

  /** Whose call it is. Each has room of its own, so that neither can crowd out the other. */
  public enum Caller {
    SELF(8, Envelopes.MAX_PEER_BYTES),
    SUPERVISOR(4, 1 << 20);

    final int maxCalls;
    final int maxAnswerBytes;

    Caller(int maxCalls, int maxAnswerBytes) {
      this.maxCalls = maxCalls;
      this.maxAnswerBytes = maxAnswerBytes;
    }
  }

  private record Pending(
      String key,
      Caller caller,
      CompletableFuture<BoundedHttp.Answer> answer,
      AtomicBoolean answered) {}

  public Mailboxes(InstantSource clock) {
    this.clock = clock;
  }

  /** The caller has made sure that this node is the key's relay. */
  public CompletableFuture<List<Message.Fetched.Call>> fetch(String key, Message.Fetch fetch) {
    if (closed) {
      throw new Problem(ProblemCode.UNAVAILABLE, "This node is stopping.");
    }
    return mailboxOf(key).fetch(fetch);
  }

  /** Fails with a {@link Problem} unless the node answers in time. */
  public CompletableFuture<BoundedHttp.Answer> call(String key, String sealed, Caller caller) {
    Mailbox mailbox = mailboxOf(key);
    Message.Fetched.Call call = new Message.Fetched.Call(Secrets.fresh(), sealed);
    Pending pending = new Pending(key, caller, new CompletableFuture<>(), new AtomicBoolean());
    if (mailbox.isAbsent()) {
      return CompletableFuture.failedFuture(silence());
    }
    if (!admit(call.id(), pending)) {
      return CompletableFuture.failedFuture(
          new Problem(ProblemCode.BUSY, caller.maxCalls + " calls to that member are under way."));
    }
    mailbox.add(call);
    return pending
        .answer
        .orTimeout(CALL_LIMIT.toMillis(), TimeUnit.MILLISECONDS)
        .whenComplete(
            (answer, late) -> {
              byId.remove(call.id());
              mailbox.withdraw(call);
            })
        .exceptionallyCompose(late -> CompletableFuture.failedFuture(silence()));
  }

  /** Reads the body only for a call that still waits. Its id is all the proof that it needs. */
  public void answer(String id, int status, InputStream body) throws IOException {
    Pending pending = byId.get(id);
    if (pending == null || pending.answered.getAndSet(true)) {
      throw new Problem(ProblemCode.NOT_FOUND, "No call of that id waits for an answer.");
    }
    try {
      pending.answer.complete(new BoundedHttp.Answer(status, Utf8.decode(read(body, pending))));
    } catch (Problem refused) {
      // Or else the caller would take the member for asleep.
      pending.answer.complete(refused.toAnswer());
      throw refused;
    }
  }

  /** Drops the mailboxes of all but some keys, and ends their open fetches. */
  public void retain(Predicate<String> keys) {
    byKey.forEach(
        (key, mailbox) -> {
          if (!keys.test(key) && byKey.remove(key, mailbox)) {
            mailbox.release();
          }
        });
  }

  /** Ends all open fetches, and takes no more. */
  public void close() {
    closed = true;
    retain(key -> false);
  }

  private byte[] read(InputStream body, Pending call) throws IOException {
    int limit = call.caller.maxAnswerBytes;
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    readUpTo(Envelopes.MAX_PEER_BYTES + 1, body, bytes, call);
    if (bytes.size() > Envelopes.MAX_PEER_BYTES && bytes.size() <= limit) {
      if (!largeAnswers.tryAcquire()) {
        throw new Problem(ProblemCode.BUSY, "This node is reading other large answers.");
      }
      try {
        readUpTo(limit + 1, body, bytes, call);
      } finally {
        largeAnswers.release();
      }
    }
    if (bytes.size() > limit) {
      throw new Problem(ProblemCode.TOO_LARGE, "This answer has at most " + limit + " bytes.");
    }
    return bytes.toByteArray();
  }

  /** Stops once the call has timed out, so that a slow sender holds nothing for long. */
  private static void readUpTo(
      int total, InputStream body, ByteArrayOutputStream bytes, Pending call) throws IOException {
    byte[] chunk = new byte[CHUNK_BYTES];
    for (int read = 0; read >= 0 && bytes.size() < total; ) {
      if (call.answer.isDone()) {
        throw new Problem(ProblemCode.NOT_FOUND, "The call has timed out.");
      }
      read = body.read(chunk, 0, Math.min(chunk.length, total - bytes.size()));
      bytes.write(chunk, 0, Math.max(0, read));
    }
  }

  private synchronized boolean admit(String id, Pending call) {
    long others =
        byId.values().stream()
            .filter(other -> other.caller == call.caller && other.key.equals(call.key))
            .count();
    return others < call.caller.maxCalls && byId.put(id, call) == null;
  }

  private Mailbox mailboxOf(String key) {
    return byKey.computeIfAbsent(key, first -> new Mailbox(clock));
  }

  private static Problem silence() {
    return new Problem(
        ProblemCode.NOT_CONNECTED,
        "That member keeps no connection to this node now, or does not answer.");
  }
}
