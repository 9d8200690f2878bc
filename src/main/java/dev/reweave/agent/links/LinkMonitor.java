package dev.reweave.agent.links;

import dev.reweave.host.LimitedLog;
import dev.reweave.host.Threads;
import dev.reweave.protocol.Contact;
import dev.reweave.protocol.Link;
import dev.reweave.protocol.Records;
import dev.reweave.protocol.observed.Health;
import dev.reweave.protocol.observed.Observations;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Checks the link to each neighbour at intervals, and keeps its health. */
public final class LinkMonitor implements AutoCloseable {
  private static final LimitedLog LOG = LimitedLog.forEvents(LinkMonitor.class);

  private final Handlers handlers;
  private final LinkEvents events;
  private final long intervalNanos;
  private final Health ifSound;
  private final Predicate<Contact> agentAnswers;
  private final ThreadPoolExecutor checkers;

  /** Apart, since a call to a silent agent takes long and must not delay the checks. */
  private final ThreadPoolExecutor callers = Threads.pool("link-probes", 4);

  private final Map<String, Watch> byKey = new HashMap<>();

  private static final class Watch {
    Contact peer;
    HealthHistory history;
    long dueAt;
    boolean checking;
    boolean calling;
    boolean agentSilent;

    Watch(Contact peer, long now) {
      this.peer = peer;
      history = HealthHistory.unknown(now);
      dueAt = now;
    }
  }

  private record Task(Watch watch, Runnable work) implements Runnable {
    @Override
    public void run() {
      work.run();
    }
  }

  public LinkMonitor(
      Handlers handlers,
      LinkEvents events,
      Duration interval,
      int concurrency,
      Predicate<Contact> agentAnswers) {
    this.handlers = handlers;
    this.events = events;
    this.agentAnswers = agentAnswers;
    intervalNanos = interval.toNanos();
    ifSound = handlers.haveCheck() ? Health.WORKING : Health.UNKNOWN;
    checkers = Threads.pool("link-checks", concurrency);
  }

  /** Starts the checks that are due. */
  public synchronized void tick(Collection<Link> links) {
    long now = System.nanoTime();
    Map<String, Contact> peers = new HashMap<>();
    links.stream()
        .filter(link -> link.state() != Link.State.PENDING)
        .forEach(link -> peers.put(link.peer().key(), link.peer()));
    if (byKey.keySet().retainAll(peers.keySet())) {
      // Neighbours can come and go faster than their checks and probes time out.
      Stream.of(checkers, callers)
          .forEach(
              pool ->
                  pool.getQueue()
                      .removeIf(
                          queued ->
                              queued instanceof Task task && !byKey.containsValue(task.watch)));
    }
    peers.forEach(
        (key, peer) -> {
          Watch watch = byKey.computeIfAbsent(key, first -> new Watch(peer, now));
          watch.peer = peer;
          if (!watch.checking && now - watch.dueAt >= 0) {
            events.outcomeOfUp(key).ifPresent(up -> begin(watch, up, now));
          }
        });
  }

  /** While its {@code up} fails, a link fails without being checked. */
  private void begin(Watch watch, Handlers.CheckResult up, long now) {
    watch.dueAt =
        now - watch.dueAt < intervalNanos ? watch.dueAt + intervalNanos : now + intervalNanos;
    if (up.fault() != null || ifSound == Health.UNKNOWN) {
      finish(watch, up, now);
    } else {
      watch.checking = true;
      Contact peer = watch.peer;
      checkers.execute(new Task(watch, () -> finish(watch, handlers.check(peer), now)));
    }
  }

  private synchronized void finish(Watch watch, Handlers.CheckResult result, long startedAt) {
    boolean was = watch.history.health() == Health.FAILING;
    watch.checking = false;
    watch.history = watch.history.after(result, startedAt, ifSound);
    if (was != (watch.history.health() == Health.FAILING)) {
      LOG.write(
          "The link to {} {}",
          Records.write(watch.peer.name()),
          was ? "has recovered" : "is failing: " + watch.history.message());
    }
    if (result.fault() == null) {
      watch.agentSilent = false;
    } else if (!watch.calling && byKey.containsValue(watch)) {
      watch.calling = true;
      Contact peer = watch.peer;
      callers.execute(new Task(watch, () -> noteAgent(watch, agentAnswers.test(peer))));
    }
  }

  private synchronized void noteAgent(Watch watch, boolean answers) {
    watch.calling = false;
    watch.agentSilent = !answers;
  }

  /** By the neighbours' keys, without those that are UNKNOWN. */
  public synchronized Map<String, Observations.LinkStatus> statuses() {
    long now = System.nanoTime();
    Map<String, Observations.LinkStatus> known = new TreeMap<>();
    byKey.forEach(
        (key, watch) -> {
          HealthHistory history = watch.history;
          boolean failing = history.health() == Health.FAILING;
          Duration time = history.roundTrip();
          if (history.health() != Health.UNKNOWN) {
            known.put(
                key,
                new Observations.LinkStatus(
                    watch.peer.name(),
                    history.health(),
                    TimeUnit.NANOSECONDS.toMillis(now - history.since()),
                    failing ? history.message() : null,
                    failing || time == null ? null : Math.round(time.toNanos() / 1e4) / 100.0,
                    failing && watch.agentSilent,
                    failing ? null : handlers.lossPercent(key).orElse(null)));
          }
        });
    return known;
  }

  @Override
  public void close() {
    checkers.shutdownNow();
    callers.shutdownNow();
  }
}
