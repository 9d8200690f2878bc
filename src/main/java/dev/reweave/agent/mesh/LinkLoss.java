package dev.reweave.agent.mesh;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.OptionalDouble;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;

/**
 * How many of a link's round trips are lost, and what that adds to its cost. TCP suffers far more
 * than the share suggests, so any clean path should win. Times are in nanoseconds.
 */
final class LinkLoss {
  /** So many echoes tell 5% each way from the 1% that a busy link may lose. */
  static final int ECHOES = 150;

  private static final double LOSSY = 4;
  private static final double CLEAN = 1.5;
  private static final long BETWEEN_BURSTS = TimeUnit.SECONDS.toNanos(4);
  private static final long FIRST_HOLD = TimeUnit.SECONDS.toNanos(15);
  private static final long LONGEST_HOLD = TimeUnit.MINUTES.toNanos(8);

  private final Deque<Double> recent = new ArrayDeque<>();
  private int surcharge;
  private long hold = FIRST_HOLD;
  private long lossyAt;
  private long burstAt;
  private boolean bursting;
  private boolean wasLossy;

  /** A link that had a surcharge before a restart keeps that until it has recovered. */
  LinkLoss(int earlierCost, long now) {
    surcharge =
        IntStream.of(4000, 2500, 1500).filter(level -> earlierCost >= level).findFirst().orElse(0);
    lossyAt = now;
    // A new link has yet to hear sixteen hellos.
    burstAt = now;
  }

  /** Whether to send a burst of echoes now. A link that misses no hello needs none. */
  synchronized boolean begins(boolean missesHellos, long now) {
    if (!missesHellos && surcharge == 0) {
      recent.clear();
    } else if (!bursting && now - burstAt >= BETWEEN_BURSTS) {
      bursting = true;
      return true;
    }
    return false;
  }

  /** Without a share if the link has carried nothing, which is its check's business. */
  synchronized void ends(OptionalDouble percent, long now) {
    bursting = false;
    burstAt = now;
    if (percent.isEmpty()) {
      return;
    }
    recent.addFirst(percent.getAsDouble());
    if (recent.size() > 3) {
      recent.removeLast();
    }
    if (percent.getAsDouble() >= LOSSY) {
      if (surcharge == 0) {
        // A link that loses only under the traffic which it then sheds must not take that back so
        // soon again.
        hold =
            wasLossy && now - lossyAt < 2 * LONGEST_HOLD
                ? Math.min(LONGEST_HOLD, 2 * hold)
                : FIRST_HOLD;
        recent.retainAll(List.of(percent.getAsDouble()));
      }
      surcharge = Math.max(surcharge, percent() >= 30 ? 4000 : percent() >= 12 ? 2500 : 1500);
      wasLossy = true;
    }
    if (surcharge > 0 && percent.getAsDouble() > CLEAN) {
      lossyAt = now;
    } else if (now - lossyAt >= hold) {
      surcharge = 0;
    }
  }

  synchronized double percent() {
    return Math.round(10 * recent.stream().mapToDouble(Double::doubleValue).average().orElse(0))
        / 10.0;
  }

  /** It only rises until the link has recovered, so that two lossy paths do not take turns. */
  synchronized int surcharge() {
    return surcharge;
  }
}
