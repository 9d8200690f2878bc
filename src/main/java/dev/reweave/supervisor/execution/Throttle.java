package dev.reweave.supervisor.execution;

import org.jspecify.annotations.Nullable;

/** Spaces steps out to a rate that may change, without a burst to make up for lost time. */
final class Throttle {
  private static final double MAX_BURST_SECONDS = 0.25;

  private double credit = 1;
  private long lastNanos = System.nanoTime();

  /** How many steps may start now. */
  int allowance(@Nullable Double stepsPerSecond) {
    long now = System.nanoTime();
    credit =
        stepsPerSecond == null
            ? Integer.MAX_VALUE
            : Math.min(
                1 + stepsPerSecond * MAX_BURST_SECONDS,
                credit + stepsPerSecond * (now - lastNanos) / 1e9);
    lastNanos = now;
    return (int) credit;
  }

  void spend(int steps) {
    credit -= steps;
  }
}
