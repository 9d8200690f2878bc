package dev.reweave.agent.transport;

import dev.reweave.host.Threads;
import dev.reweave.http.client.HttpAnswer;
import dev.reweave.http.client.TextPoster;
import dev.reweave.protocol.Contact;
import dev.reweave.protocol.Envelopes;
import dev.reweave.protocol.Message;
import dev.reweave.protocol.Node;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.stream.Collectors;

/** An outbound-only node's side: one {@link Fetcher} for each of its relays (rule R1). */
public final class Fetchers implements AutoCloseable {
  /** For the link itself, for the third node of a step on it, and for a parting. */
  private static final int CONNECTIONS_PER_LINK = 3;

  final TextPoster http;
  final Envelopes envelopes;
  final MemoryBudget budget;
  final Handler handler;

  /** The calls that may be in hand, from all relays together. */
  final Semaphore room;

  final ExecutorService threads = Executors.newCachedThreadPool(Threads.daemons("fetch"));

  private final long revision;
  private final int maxConnections;
  private final AtomicLong fetches = new AtomicLong();

  /** A fetcher outlasts its relay by one open fetch, and counts until then. */
  private final Set<String> running = new HashSet<>();

  private Map<String, Contact> wanted = Map.of();
  private long changes;

  /** Answers a sealed request that has come from an address, with memory from the lease. */
  public interface Handler {
    HttpAnswer answer(String sealed, String relay, MemoryBudget.Lease lease);
  }

  public Fetchers(
      TextPoster http, Envelopes envelopes, MemoryBudget budget, Node node, Handler handler) {
    this.http = http;
    this.envelopes = envelopes;
    this.budget = budget;
    this.handler = handler;
    room = new Semaphore(budget.calls());
    revision = node.revision();
    maxConnections =
        Math.min(budget.openFetches(), CONNECTIONS_PER_LINK * node.settings().maxLinks());
  }

  /** Keeps connections to these relays from now on, and to no others. */
  public synchronized void follow(List<Contact> relays) {
    wanted = relays.stream().collect(Collectors.toMap(Contact::key, Function.identity()));
    changes++;
    notifyAll();
    startMissing();
  }

  /** Where a fetcher connects next. With nothing, it must end. */
  synchronized Optional<Contact> relayOf(String key) {
    if (threads.isShutdown() || !wanted.containsKey(key)) {
      running.remove(key);
      startMissing();
      return Optional.empty();
    }
    return Optional.of(wanted.get(key));
  }

  synchronized long changes() {
    return changes;
  }

  /** Waits for a time, or until the node's state has changed, and tells whether it has. */
  synchronized boolean awaitChangeAfter(long seen, long millis) throws InterruptedException {
    long deadline = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(millis);
    while (changes == seen && deadline - System.nanoTime() > 0) {
      TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
    }
    return changes != seen;
  }

  Message.Fetch nextFetch() {
    return new Message.Fetch(revision, fetches.incrementAndGet());
  }

  private void startMissing() {
    for (String key : wanted.keySet()) {
      if (!threads.isShutdown() && running.size() < maxConnections && running.add(key)) {
        threads.execute(new Fetcher(key, this));
      }
    }
  }

  /** No thread is interrupted, since that would break a write in progress. */
  @Override
  public synchronized void close() {
    threads.shutdown();
    follow(List.of());
  }
}
