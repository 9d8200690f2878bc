package dev.reweave.host;

import java.util.concurrent.LinkedBlockingQueue;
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

  /** Runs up to so many tasks at once, and holds no thread while it is idle. */
  public static ThreadPoolExecutor pool(String name, int threads) {
    ThreadPoolExecutor pool =
        new ThreadPoolExecutor(
            threads,
            threads,
            1,
            TimeUnit.MINUTES,
            new LinkedBlockingQueue<>(),
            daemons(name),
            new ThreadPoolExecutor.DiscardPolicy());
    pool.allowCoreThreadTimeOut(true);
    return pool;
  }

  /** A server would log an Error and carry on, with the node in an unknown state. */
  public static void reportAnyError(Throwable fault) {
    Thread thread = Thread.currentThread();
    Causes.find(fault, Error.class)
        .ifPresent(error -> thread.getUncaughtExceptionHandler().uncaughtException(thread, error));
  }
}
