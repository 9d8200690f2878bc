package dev.reweave.agent.runtime;

import dev.reweave.agent.transport.BodyBuffer;
import dev.reweave.agent.transport.Mailboxes;
import dev.reweave.agent.transport.MemoryBudget;
import dev.reweave.agent.transport.Rejections;
import dev.reweave.host.Causes;
import dev.reweave.host.LimitedLog;
import dev.reweave.host.Threads;
import dev.reweave.http.ProblemJson;
import dev.reweave.http.client.HttpAnswer;
import dev.reweave.protocol.Envelopes;
import dev.reweave.refusal.ErrorCode;
import dev.reweave.refusal.Refusal;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The two routes that need no token. Their limits apply before any signature is checked. */
public final class ProtocolRoutes {
  private static final Pattern ANSWER =
      Pattern.compile(Mailboxes.ANSWERS + "([\\w-]+)/(200|204|[45]\\d\\d)");
  private static final int MOST_ADDRESSES = 10_000;

  private final LimitedLog faults = LimitedLog.forFaults(ProtocolRoutes.class);
  private final Inbox inbox;
  private final Mailboxes mailboxes;
  private final Rejections rejections;
  private final MemoryBudget budget;
  private final int perSecond;

  /** The messages from each address in the present second. */
  private final Map<String, Integer> recent = new HashMap<>();

  private long second;

  public ProtocolRoutes(
      Inbox inbox, Mailboxes mailboxes, Rejections rejections, MemoryBudget budget, int perSecond) {
    this.inbox = inbox;
    this.mailboxes = mailboxes;
    this.rejections = rejections;
    this.budget = budget;
    this.perSecond = perSecond;
  }

  public static boolean serves(String method, String path) {
    return method.equals("POST") && (path.equals(Envelopes.PATH) || ANSWER.matcher(path).matches());
  }

  /** The media type of an answer's body. */
  public static String typeOf(HttpAnswer answer) {
    return answer.status() == 200 ? "text/plain;charset=UTF-8" : ProblemJson.MEDIA_TYPE;
  }

  /**
   * Begins a request that {@link #serves}. The server closes it once its answer is written, or
   * cannot be.
   */
  public Exchange open(String path, String sender) {
    return new Exchange(path, sender);
  }

  /** Answers a call that an outbound-only node has fetched. */
  public HttpAnswer answerFetched(String sealed, String relay, MemoryBudget.Lease lease) {
    try {
      requireWithinRate(relay);
      return inbox.answer(sealed, relay, lease, () -> {}).join();
    } catch (RuntimeException fault) {
      return answerTo(fault, relay);
    }
  }

  private synchronized void requireWithinRate(String sender) {
    long now = TimeUnit.NANOSECONDS.toSeconds(System.nanoTime());
    if (now != second || recent.size() > MOST_ADDRESSES) {
      recent.clear();
      second = now;
    }
    if (recent.merge(sender, 1, Integer::sum) > perSecond) {
      String detail = "This node takes " + perSecond + " messages a second from one address.";
      rejections.noteMessage("RATE_LIMIT", sender, detail);
      throw new Refusal(ErrorCode.BUSY, detail);
    }
  }

  /** A server would log a stack trace for each fault, as often as a stranger likes. */
  private HttpAnswer answerTo(Throwable fault, String sender) {
    Threads.reportAnyError(fault);
    return ProblemJson.of(
        Causes.find(fault, Refusal.class)
            .orElseGet(
                () -> {
                  faults.write(
                      "A message from {} could not be handled: {}", sender, fault.toString());
                  return new Refusal(
                      ErrorCode.INTERNAL_ERROR,
                      "The message could not be handled. The node's log has the cause.");
                }));
  }

  /** One request, with the memory that it holds. */
  public final class Exchange implements AutoCloseable {
    private final MemoryBudget.Lease lease = budget.lease();
    private final Matcher answer;
    private final String sender;
    private Mailboxes.@Nullable Pending answered;

    private Exchange(String path, String sender) {
      answer = ANSWER.matcher(path);
      this.sender = sender;
    }

    /** Where the server puts the body. Throws a {@link Refusal} if it must not be read. */
    public BodyBuffer admit() {
      requireWithinRate(sender);
      answered = answer.matches() ? mailboxes.claim(answer.group(1)) : null;
      return new BodyBuffer(
          lease, answered == null ? Envelopes.MAX_PEER_BYTES : answered.caller().maxAnswerBytes);
    }

    /** Never fails. Calls {@code fromPartner} once the request has shown that it is one's. */
    public CompletableFuture<HttpAnswer> respond(BodyBuffer body, Runnable fromPartner) {
      String text;
      try {
        text = body.takeText();
      } catch (Refusal notText) {
        return CompletableFuture.completedFuture(refuse(notText));
      }
      if (answered != null) {
        fromPartner.run();
        answered.answer().complete(new HttpAnswer(Integer.parseInt(answer.group(2)), text));
        return CompletableFuture.completedFuture(Inbox.NO_REPLY);
      }
      try {
        return inbox
            .answer(text, sender, lease, fromPartner)
            .thenApply(this::covered)
            .exceptionally(fault -> answerTo(fault, sender));
      } catch (RuntimeException | Error fault) {
        return CompletableFuture.completedFuture(answerTo(fault, sender));
      }
    }

    /** A slow reader keeps its answer in memory. */
    private HttpAnswer covered(HttpAnswer reply) {
      lease.cover(reply.body().length());
      return reply;
    }

    /** The answer to a request whose body could not be read. */
    public HttpAnswer refuse(Throwable fault) {
      Threads.reportAnyError(fault);
      Refusal refusal =
          Causes.find(fault, Refusal.class)
              .orElse(new Refusal(ErrorCode.INVALID_REQUEST, "The message was cut short."));
      if (answered != null) {
        // Or else the caller would take the member for asleep.
        answered.answer().complete(ProblemJson.of(refusal));
      } else if (refusal.code() == ErrorCode.TOO_LARGE
          || refusal.code() == ErrorCode.INVALID_REQUEST) {
        rejections.noteMessage(
            refusal.code() == ErrorCode.TOO_LARGE ? "TOO_LARGE" : "MALFORMED",
            sender,
            refusal.detail());
      }
      return ProblemJson.of(refusal);
    }

    @Override
    public void close() {
      lease.close();
    }
  }
}
