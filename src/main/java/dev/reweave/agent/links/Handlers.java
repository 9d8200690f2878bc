package dev.reweave.agent.links;

import static java.util.Objects.requireNonNullElse;

import dev.reweave.host.Causes;
import dev.reweave.host.LimitedLog;
import dev.reweave.host.Program;
import dev.reweave.host.Threads;
import dev.reweave.protocol.Contact;
import dev.reweave.protocol.Records;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Tells the node's link handlers of one event, within a time limit. */
public final class Handlers {
  private static final LimitedLog LOG = LimitedLog.forEvents(Handlers.class);
  private static final ScheduledThreadPoolExecutor DEADLINES =
      new ScheduledThreadPoolExecutor(1, Threads.daemons("handler-deadlines"));

  static {
    DEADLINES.setRemoveOnCancelPolicy(true);
  }

  private final List<LinkDriver> all;
  private final Duration timeLimit;
  private final Duration checkLimit;

  /** Why each handler's last call could not start its program. */
  private final Map<LinkDriver, String> unstarted =
      Collections.synchronizedMap(new IdentityHashMap<>());

  public Handlers(List<LinkDriver> all, Duration timeLimit, Duration checkLimit) {
    this.all = all;
    this.timeLimit = timeLimit;
    this.checkLimit = checkLimit;
  }

  public List<LinkDriver> all() {
    return all;
  }

  /** A fault of the agent's own, which its links would otherwise be blamed for. */
  public Optional<String> launchFault() {
    return all.stream()
        .flatMap(handler -> Stream.ofNullable(unstarted.get(handler)))
        .findFirst()
        .map(
            cause ->
                "This agent cannot start a program: "
                    + LimitedLog.oneLine(cause)
                    + ". Mend that, or restart the agent if Java was updated.");
  }

  private void call(LinkDriver handler, Call call) throws Exception {
    try {
      call.run();
      unstarted.remove(handler);
    } catch (Exception failed) {
      unstarted.compute(
          handler,
          (same, last) ->
              Causes.find(failed, Program.NotStarted.class)
                  .map(Throwable::getMessage)
                  .orElse(null));
      throw failed;
    }
  }

  enum Event {
    UP,
    RETIRING,
    DOWN
  }

  /** Returns why it failed, if it did. Each handler is told even if another fails. */
  Optional<String> tell(Event event, Contact contact) {
    Neighbour peer = Neighbour.of(contact);
    List<String> faults =
        all.stream()
            .flatMap(
                handler ->
                    faultWithin(
                        timeLimit,
                        () ->
                            call(
                                handler,
                                () -> {
                                  switch (event) {
                                    case UP -> handler.up(peer);
                                    case RETIRING -> handler.retiring(peer);
                                    case DOWN -> handler.down(peer);
                                  }
                                }))
                        .stream())
            .toList();
    LOG.write(
        "Hook {} {}: {}",
        event.name().toLowerCase(Locale.ROOT),
        Records.write(peer.name()),
        faults.isEmpty() ? "done" : faults.get(0));
    return faults.stream().findFirst();
  }

  /** How a check has ended. */
  record CheckResult(@Nullable String fault, @Nullable Duration roundTrip) {}

  /** Whether any handler has a check of its own. */
  public boolean haveCheck() {
    return all.stream().anyMatch(LinkDriver::checks);
  }

  /** The link must pass the check of every handler. */
  CheckResult check(Contact contact) {
    List<Duration> measured = new ArrayList<>();
    Optional<String> fault =
        faultWithin(
            checkLimit,
            () -> {
              for (LinkDriver handler : all) {
                call(
                    handler,
                    () ->
                        handler
                            .check(Neighbour.of(contact))
                            .filter(time -> !time.isNegative() && time.toSeconds() < 60)
                            .ifPresent(measured::add));
              }
            });
    return new CheckResult(fault.orElse(null), measured.isEmpty() ? null : measured.get(0));
  }

  Optional<Double> lossPercent(String peerKey) {
    return all.stream().flatMap(handler -> handler.lossPercent(peerKey).stream()).findFirst();
  }

  /** Users' code. */
  interface Call {
    void run() throws Exception;
  }

  /** Runs it on this thread, and interrupts it once the time is up. */
  static Optional<String> faultWithin(Duration limit, Call call) {
    AtomicReference<@Nullable Thread> running = new AtomicReference<>(Thread.currentThread());
    ScheduledFuture<?> cutOff =
        DEADLINES.schedule(
            () -> {
              synchronized (running) {
                Optional.ofNullable(running.getAndSet(null)).ifPresent(Thread::interrupt);
              }
            },
            limit.toNanos(),
            TimeUnit.NANOSECONDS);
    String fault = null;
    try {
      call.run();
    } catch (Exception | AssertionError | LinkageError failed) {
      fault = requireNonNullElse(failed.getMessage(), failed.toString());
    }
    cutOff.cancel(false);
    synchronized (running) {
      if (running.getAndSet(null) == null) {
        Thread.interrupted();
        fault = "not done after " + limit.toMillis() + " ms";
      }
    }
    return Optional.ofNullable(fault).map(LimitedLog::oneLine);
  }
}
