package dev.reweave.supervisor.plan.service;

import dev.reweave.refusal.ErrorCode;
import dev.reweave.refusal.Refusal;
import dev.reweave.rules.Budget;
import dev.reweave.supervisor.overlay.HeapBudget;
import dev.reweave.supervisor.plan.workers.PlanSettings;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.springframework.stereotype.Component;

/**
 * Bounds the shapes that take long to draw as planning is bounded: a few at once, one for each
 * overlay, a short queue, and BUSY beyond that.
 */
@Component
class Searches {
  /** A shape that is drawn within this time never waits for a turn. */
  private static final long QUICK_NANOS = TimeUnit.MILLISECONDS.toNanos(500);

  private static final long POLL_MILLIS = 100;

  private final PlanSettings settings;

  /** In the order in which they came. */
  private final List<Search> waiting = new ArrayList<>();

  private final Set<String> runningOn = new HashSet<>();

  Searches(PlanSettings settings) {
    this.settings = settings;
  }

  /** The search ends with a {@link Refusal} once it is no longer {@code wanted}. */
  Search open(String overlayId, int maxLinks, HeapBudget.Share share, BooleanSupplier wanted) {
    return new Search(overlayId, maxLinks, share, wanted);
  }

  /** The drawing of one target. */
  final class Search implements Budget, AutoCloseable {
    private final String overlayId;
    private final int maxLinks;
    private final HeapBudget.Share share;
    private final BooleanSupplier wanted;
    private volatile long nextLook = System.nanoTime() + QUICK_NANOS;
    private boolean hasTurn;
    private long reserved;

    private Search(String overlayId, int maxLinks, HeapBudget.Share share, BooleanSupplier wanted) {
      this.overlayId = overlayId;
      this.maxLinks = maxLinks;
      this.share = share;
      this.wanted = wanted;
    }

    @Override
    public int maxLinks() {
      return maxLinks;
    }

    @Override
    public void reserve(long links) {
      if (links > reserved) {
        share.holdNow(0, links - reserved);
        reserved = links;
      }
    }

    @Override
    public void checkpoint() {
      if (System.nanoTime() - nextLook > 0) {
        awaitTurn();
        nextLook = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(POLL_MILLIS);
      }
    }

    void awaitTurn() {
      try {
        requireWanted();
        while (!takeTurn()) {
          requireWanted();
        }
      } catch (InterruptedException stopping) {
        Thread.currentThread().interrupt();
        throw new Refusal(ErrorCode.UNAVAILABLE, "The supervisor is stopping.");
      }
    }

    private void requireWanted() throws InterruptedException {
      if (Thread.interrupted()) {
        throw new InterruptedException();
      }
      if (!wanted.getAsBoolean()) {
        throw new Refusal(
            ErrorCode.BUSY,
            "The search was given up, since no one waits for it. Keep the connection open for the"
                + " answer.");
      }
    }

    private boolean takeTurn() throws InterruptedException {
      synchronized (Searches.this) {
        if (hasTurn) {
          return true;
        }
        boolean first = !waiting.contains(this);
        if (first) {
          waiting.add(this);
        }
        if (runningOn.size() < settings.threads()
            && waiting.stream()
                .filter(other -> !runningOn.contains(other.overlayId))
                .findFirst()
                .equals(Optional.of(this))) {
          waiting.remove(this);
          hasTurn = runningOn.add(overlayId);
          return true;
        }
        // One overlay may fill half the queue.
        if (first
            && (waiting.size() > settings.queue()
                || 2 * waiting.stream().filter(other -> other.overlayId.equals(overlayId)).count()
                    > settings.queue() + 1)) {
          throw new Refusal(
              ErrorCode.BUSY, "Too many shapes are being searched for. Try again shortly.");
        }
        Searches.this.wait(POLL_MILLIS);
        return false;
      }
    }

    @Override
    public void close() {
      synchronized (Searches.this) {
        waiting.remove(this);
        if (hasTurn) {
          runningOn.remove(overlayId);
        }
        Searches.this.notifyAll();
      }
    }
  }
}
