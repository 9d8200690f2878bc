package dev.reweave.agent.runtime;

import dev.reweave.host.LimitedLog;

/**
 * Gives the node its sense of time. An {@link Error} ends the thread, and so reaches the process.
 */
public final class Ticker {
  private static final long TICK_MILLIS = 250;

  /** Shorter finds a neighbour sooner after a start, for more calls to those that sleep. */
  private static final int TICKS_BETWEEN_CHORES = 20;

  private final LimitedLog faults = LimitedLog.forFaults(Ticker.class);
  private final Runnable tick;
  private final Runnable chores;
  private volatile boolean running;

  public Ticker(Runnable tick, Runnable chores) {
    this.tick = tick;
    this.chores = chores;
  }

  /** Returns once the first chores are done. */
  public void start() {
    running = true;
    attempt(chores);
    new Thread(this::run, "tick").start();
  }

  /** The thread is not interrupted, since that would break a write in progress. */
  public synchronized void stop() {
    running = false;
    notifyAll();
  }

  private synchronized void run() {
    try {
      for (long ticks = 1; running; ticks++) {
        if (ticks % TICKS_BETWEEN_CHORES == 0) {
          attempt(chores);
        }
        attempt(tick);
        wait(TICK_MILLIS);
      }
    } catch (InterruptedException stopped) {
      Thread.currentThread().interrupt();
    }
  }

  private void attempt(Runnable work) {
    try {
      work.run();
    } catch (RuntimeException fault) {
      faults.write("A tick failed, and the next will try again: {}", fault.toString());
    }
  }
}
