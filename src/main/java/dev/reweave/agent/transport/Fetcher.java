package dev.reweave.agent.transport;

import dev.reweave.host.Causes;
import dev.reweave.host.LimitedLog;
import dev.reweave.http.client.HttpAnswer;
import dev.reweave.http.client.TextPoster;
import dev.reweave.protocol.Contact;
import dev.reweave.protocol.Envelopes;
import dev.reweave.protocol.Message;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadLocalRandom;

/**
 * Keeps an outbound-only node's connection to one relay, and answers the calls that come down it.
 */
final class Fetcher implements Runnable {
  static final Duration LONGEST_PAUSE = Duration.ofSeconds(5);

  /** Short, since a new neighbour refuses the first fetch if it has yet to hear of the step. */
  private static final long FIRST_PAUSE_MILLIS = 50;

  /** A connection that stays quiet for longer than a relay holds a fetch is dead. */
  private static final Duration FETCH_LIMIT = Mailbox.HOLD.plusSeconds(5);

  private static final Duration ANSWER_LIMIT = Duration.ofSeconds(5);
  private static final int MAX_RECEIPT_BYTES = 4096;
  private static final int MAX_CALLS =
      Mailboxes.Caller.SELF.maxCalls + Mailboxes.Caller.SUPERVISOR.maxCalls;

  /** JSON may double a sealed message, which is JSON already. */
  private static final int MAX_FETCHED_BYTES = (2 * MAX_CALLS + 1) * Envelopes.MAX_PEER_BYTES;

  private static final LimitedLog FAULTS = LimitedLog.forFaults(Fetcher.class);

  private final String key;
  private final Fetchers node;
  private final Semaphore room = new Semaphore(MAX_CALLS);
  private long pauseMillis = FIRST_PAUSE_MILLIS;

  Fetcher(String key, Fetchers node) {
    this.key = key;
    this.node = node;
  }

  @Override
  public void run() {
    try {
      for (Optional<Contact> relay = node.relayOf(key);
          relay.isPresent();
          relay = node.relayOf(key)) {
        long changes = node.changes();
        boolean afresh = fetchOnce(relay.get()) || pauseEndsInChange(changes);
        pauseMillis =
            afresh ? FIRST_PAUSE_MILLIS : Math.min(2 * pauseMillis, LONGEST_PAUSE.toMillis());
      }
    } catch (InterruptedException stopping) {
      Thread.currentThread().interrupt();
    }
  }

  /** A change cuts a long pause short, since a new step may need this relay at once. */
  private boolean pauseEndsInChange(long changes) throws InterruptedException {
    Thread.sleep(FIRST_PAUSE_MILLIS);
    // By chance, so that a relay that starts is not met by all its members at once.
    long millis = ThreadLocalRandom.current().nextLong(pauseMillis / 2, pauseMillis);
    return node.awaitChangeAfter(changes, millis - FIRST_PAUSE_MILLIS);
  }

  /**
   * False if the next fetch must wait, so that a relay with no calls cannot make this node spin.
   */
  private boolean fetchOnce(Contact relay) {
    long started = System.nanoTime();
    try (MemoryBudget.Lease lease = node.budget.lease()) {
      boolean useful = false;
      for (Message.Fetched.Call call : fetch(relay, lease)) {
        if (call.sealed().length() <= Envelopes.MAX_PEER_BYTES && takeRoom()) {
          useful = true;
          node.threads.execute(() -> answer(relay, call));
        }
      }
      return useful || System.nanoTime() - started > LONGEST_PAUSE.toNanos();
    } catch (IOException | Envelopes.Invalid | RuntimeException failed) {
      if (pauseMillis == LONGEST_PAUSE.toMillis() && !Causes.isPlainSilence(failed)) {
        FAULTS.write(
            "No connection to '{}' at {}: {}",
            relay.name(),
            relay.address(),
            Causes.describe(failed));
      }
      return false;
    }
  }

  private boolean takeRoom() {
    if (!room.tryAcquire()) {
      return false;
    }
    boolean taken = node.room.tryAcquire();
    if (!taken) {
      room.release();
    }
    return taken;
  }

  private List<Message.Fetched.Call> fetch(Contact relay, MemoryBudget.Lease lease)
      throws IOException, Envelopes.Invalid {
    Message.Fetch fetch = node.nextFetch();
    HttpAnswer answer =
        node.http.post(
            relay.address(),
            Envelopes.PATH,
            node.envelopes.seal(relay.key(), fetch),
            FETCH_LIMIT,
            body -> new BodyBuffer(lease, MAX_FETCHED_BYTES).readFrom(body).takeText());
    // A former neighbour says this until the parting ends, and a new one until it knows of the
    // step.
    if (answer.status() == 404) {
      return List.of();
    }
    if (answer.status() != 200) {
      throw new IOException("It answers " + answer.status() + " " + answer.body());
    }
    return Parsing.open(() -> node.envelopes.openReply(answer.body(), relay.key(), fetch)).message()
            instanceof Message.Fetched fetched
        ? fetched.calls()
        : List.of();
  }

  private void answer(Contact relay, Message.Fetched.Call call) {
    try (MemoryBudget.Lease lease = node.budget.lease()) {
      lease.cover(call.sealed().length());
      // The id goes into a path, and so must not lead anywhere else.
      if (call.id().matches("[\\w-]{1,100}")) {
        HttpAnswer answer = node.handler.answer(call.sealed(), relay.address(), lease);
        node.http.post(
            relay.address(),
            Mailboxes.ANSWERS + call.id() + "/" + answer.status(),
            answer.body(),
            ANSWER_LIMIT,
            TextPoster.atMost(MAX_RECEIPT_BYTES));
      }
    } catch (IOException | RuntimeException lost) {
      if (!Causes.isPlainSilence(lost)) {
        FAULTS.write("A call from '{}' got no answer: {}", relay.name(), Causes.describe(lost));
      }
    } finally {
      node.room.release();
      room.release();
    }
  }
}
