package dev.reweave.host;

import java.util.concurrent.TimeUnit;

/** Wakes the threads that wait for something to change, without losing a change between looks. */
public final class ChangeSignal {
  private long version;

  /** Read this before looking at the state, and pass it to {@link #awaitAfter}. */
  public synchronized long version() {
    return version;
  }

  public synchronized void fire() {
    version++;
    notifyAll();
  }

  public synchronized void awaitAfter(long seen, long millis) throws InterruptedException {
    long deadline = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(millis);
    while (version == seen && deadline - System.nanoTime() > 0) {
      TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
    }
  }
}
