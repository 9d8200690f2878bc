package dev.reweave.agent.links;

import dev.reweave.host.Threads;
import dev.reweave.protocol.Contact;
import dev.reweave.protocol.Link;
import dev.reweave.protocol.LinkHealth;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Runs the checks that steps wait for (rule H2). */
public final class StepChecks implements AutoCloseable {
  /**
   * The other end may bring a new link up later than this one, and a tunnel needs its handshake.
   */
  private static final Duration TIME_FOR_NEW_LINK = Duration.ofSeconds(8);

  private static final long PAUSE_MILLIS = 200;

  private final Handlers handlers;
  private final LinkEvents events;
  private final BiConsumer<LinkHealth.Check, @Nullable String> onResult;
  private final ThreadPoolExecutor checkers;

  /** A token for each check under way, since a lying actor can use a step's id again. */
  private final Map<LinkHealth.Check, Object> underWay = new ConcurrentHashMap<>();

  public StepChecks(
      Handlers handlers,
      LinkEvents events,
      int concurrency,
      BiConsumer<LinkHealth.Check, @Nullable String> onResult) {
    this.handlers = handlers;
    this.events = events;
    this.onResult = onResult;
    checkers = Threads.pool("step-checks", concurrency);
  }

  /** Starts what the node has newly asked for, each once the link is up. */
  void follow(List<LinkHealth.Check> asked, Collection<Link> links) {
    underWay.keySet().retainAll(asked);
    checkers.getQueue().removeIf(task -> task instanceof Attempt attempt && !attempt.isWanted());
    for (LinkHealth.Check check : asked) {
      List<Link> toPeer =
          links.stream().filter(link -> link.peer().key().equals(check.peerKey())).toList();
      Object token = new Object();
      if (!toPeer.isEmpty() && underWay.putIfAbsent(check, token) == null) {
        boolean isNew = toPeer.stream().allMatch(link -> link.state() == Link.State.PENDING);
        events.whenCaughtUp(
            check.peerKey(),
            new LinkEvents.Topic(check.step(), "check"),
            fault ->
                checkers.execute(
                    new Attempt(check, token, toPeer.get(0).peer(), isNew, fault.orElse(null))));
      }
    }
  }

  private final class Attempt implements Runnable {
    private final LinkHealth.Check check;
    private final Object token;
    private final Contact peer;
    private final boolean isNew;
    private final @Nullable String faultOfUp;

    Attempt(
        LinkHealth.Check check,
        Object token,
        Contact peer,
        boolean isNew,
        @Nullable String faultOfUp) {
      this.check = check;
      this.token = token;
      this.peer = peer;
      this.isNew = isNew;
      this.faultOfUp = faultOfUp;
    }

    boolean isWanted() {
      return token.equals(underWay.get(check));
    }

    @Override
    public void run() {
      try {
        String fault =
            faultOfUp == null ? lastFault() : "the link hook could not bring it up: " + faultOfUp;
        if (isWanted()) {
          onResult.accept(check, fault);
        }
      } catch (InterruptedException stopping) {
        Thread.currentThread().interrupt();
      } finally {
        underWay.remove(check, token);
      }
    }

    private @Nullable String lastFault() throws InterruptedException {
      long deadline = System.nanoTime() + TIME_FOR_NEW_LINK.toNanos();
      for (int tries = 1; ; tries++) {
        String fault = handlers.check(peer).fault();
        if (fault == null
            || !isWanted()
            || System.nanoTime() - deadline > 0
            || (!isNew && tries == HealthHistory.IN_A_ROW)) {
          return fault;
        }
        Thread.sleep(PAUSE_MILLIS * Math.min(tries, 5));
      }
    }
  }

  @Override
  public void close() {
    checkers.shutdownNow();
  }
}
