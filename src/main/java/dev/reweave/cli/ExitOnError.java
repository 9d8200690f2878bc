package dev.reweave.cli;

/**
 * Ends the process when any thread meets an {@link Error}, so that its service manager can start it
 * again. An agent that lived on without one of its threads would hold its neighbours' links pinned.
 */
final class ExitOnError implements Thread.UncaughtExceptionHandler {
  static final int STATUS = 70;

  @Override
  public void uncaughtException(Thread thread, Throwable fault) {
    try {
      System.err.println(
          "reweave: "
              + fault
              + " in the thread "
              + thread.getName()
              + (fault instanceof Error ? ", so the process ends." : "."));
      fault.printStackTrace();
    } finally {
      if (fault instanceof Error) {
        // All that matters is on disk, and a shutdown hook might hang without memory.
        Runtime.getRuntime().halt(STATUS);
      }
    }
  }
}
