package dev.reweave.agent.transport;

import dev.reweave.host.LimitedLog;
import dev.reweave.host.Secrets;
import dev.reweave.http.client.HttpAnswer;
import dev.reweave.protocol.Envelopes;
import dev.reweave.protocol.Message;
import dev.reweave.refusal.ErrorCode;
import dev.reweave.refusal.Refusal;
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

  private final LimitedLog log = LimitedLog.forFaults(Mailboxes.class);
  private final InstantSource clock;
  private final MemoryBudget budget;
  private final Semaphore heldFetches;
  private final Map<String, Mailbox> byKey = new ConcurrentHashMap<>();
  private final Map<String, Pending> byId = new ConcurrentHashMap<>();
  private volatile boolean closed;

  /** Whose call it is. Each has room of its own, so that neither can crowd out the other. */
  public enum Caller {
    SELF(8, Envelopes.MAX_PEER_BYTES),
    SUPERVISOR(4, 1 << 20);

    final int maxCalls;
    public final int maxAnswerBytes;

    Caller(int maxCalls, int maxAnswerBytes) {
      this.maxCalls = maxCalls;
      this.maxAnswerBytes = maxAnswerBytes;
    }
  }

  /** A call that waits for its answer. */
  public record Pending(
      String key, Caller caller, CompletableFuture<HttpAnswer> answer, AtomicBoolean claimed) {}

  public Mailboxes(InstantSource clock, MemoryBudget budget) {
    this.clock = clock;
    this.budget = budget;
    heldFetches = new Semaphore(budget.heldFetches());
  }

  /** The caller has made sure that this node is the key's relay. */
  @SuppressWarnings("FutureReturnValueIgnored") // Giving a place back cannot fail.
  public CompletableFuture<List<Message.Fetched.Call>> fetch(String key, Message.Fetch fetch) {
    if (closed) {
      throw new Refusal(ErrorCode.UNAVAILABLE, "This node is stopping.");
    }
    CompletableFuture<List<Message.Fetched.Call>> calls = mailboxOf(key).fetch(fetch);
    if (heldFetches.tryAcquire()) {
      calls.whenComplete((done, fault) -> heldFetches.release());
    } else if (calls.complete(List.of())) {
      log.write(
          "The heap has room for the connections of {} outbound-only members. The others must ask"
              + " again every few seconds, which slows their steps. Give java more with -Xmx.",
          budget.heldFetches());
    }
    return calls;
  }

  /** Fails with a {@link Refusal} unless the node answers in time. */
  public CompletableFuture<HttpAnswer> call(String key, String sealed, Caller caller) {
    Mailbox mailbox = mailboxOf(key);
    Message.Fetched.Call call = new Message.Fetched.Call(Secrets.fresh(), sealed);
    Pending pending = new Pending(key, caller, new CompletableFuture<>(), new AtomicBoolean());
    // The node's own calls are paid for already. The supervisor's stay if their connection goes.
    MemoryBudget.Lease lease = budget.leaseWithoutAllowance();
    try {
      if (mailbox.isAbsent()) {
        throw silence();
      }
      lease.cover(caller == Caller.SUPERVISOR ? sealed.length() : 0);
      admit(call.id(), pending);
    } catch (Refusal refused) {
      lease.close();
      return CompletableFuture.failedFuture(refused);
    }
    mailbox.add(call);
    return pending
        .answer
        .orTimeout(CALL_LIMIT.toMillis(), TimeUnit.MILLISECONDS)
        .whenComplete(
            (answer, late) -> {
              byId.remove(call.id());
              mailbox.withdraw(call);
              lease.close();
            })
        .exceptionallyCompose(late -> CompletableFuture.failedFuture(silence()));
  }

  /** Gives a call to the first that comes to answer it. Its id is all the proof that this needs. */
  public Pending claim(String id) {
    Pending pending = byId.get(id);
    if (pending == null || pending.claimed.getAndSet(true)) {
      throw new Refusal(ErrorCode.NOT_FOUND, "No call of that id waits for an answer.");
    }
    return pending;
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

  private synchronized void admit(String id, Pending call) {
    if (byId.values().stream()
            .filter(other -> other.caller == call.caller && other.key.equals(call.key))
            .count()
        >= call.caller.maxCalls) {
      throw new Refusal(
          ErrorCode.BUSY, call.caller.maxCalls + " calls to that member are under way.");
    }
    byId.put(id, call);
  }

  private Mailbox mailboxOf(String key) {
    return byKey.computeIfAbsent(key, first -> new Mailbox(clock));
  }

  private static Refusal silence() {
    return new Refusal(
        ErrorCode.NOT_CONNECTED,
        "That member keeps no connection to this node now, or does not answer.");
  }
}
