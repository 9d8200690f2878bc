package dev.reweave.host;

import java.util.concurrent.LinkedTransferQueue;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** Makes threads that have a name in stack traces, and do not keep the process alive. */
public final class Threads {
  private Threads() {}

  public static ThreadFactory daemons(String name) {
    return task -> {
      Thread thread = new Thread(task, name);
      thread.setDaemon(true);
      return thread;
    };
  }

  /**
   * Runs up to so many tasks at once, and queues the rest. The JDK's fixed pool would start a
   * thread for each task even while others are idle, and each thread costs memory.
   */
  public static ThreadPoolExecutor pool(String name, int threads) {
    LinkedTransferQueue<Runnable> queue = new HandOver();
    return new ThreadPoolExecutor(
        0,
        threads,
        1,
        TimeUnit.MINUTES,
        queue,
        daemons(name),
        (task, pool) -> {
          if (!pool.isShutdown()) {
            queue.put(task);
          }
        });
  }

  /** Takes an offered task only for an idle thread, so that the pool grows before it queues. */
  private static final class HandOver extends LinkedTransferQueue<Runnable> {
    private static final long serialVersionUID = 1;

    @Override
    public boolean offer(Runnable task) {
      return tryTransfer(task);
    }
  }

  /** A server would log an Error and carry on, with the node in an unknown state. */
  public static void reportAnyError(Throwable fault) {
    Thread thread = Thread.currentThread();
    Causes.find(fault, Error.class)
        .ifPresent(error -> thread.getUncaughtExceptionHandler().uncaughtException(thread, error));
  }
}
