package dev.reweave.cli.support;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;

/**
 * Ends the process when any thread meets an {@link Error}, so that its service manager can start it
 * again. An agent that lived on without one of its threads would hold its neighbours' links pinned.
 */
public final class ExitOnError implements Thread.UncaughtExceptionHandler {
  static final int STATUS = 70;

  /** Made beforehand, since nothing can be made once the heap is full. */
  private final byte[] outOfMemory =
      "reweave: The heap is full, so the process ends. Give java more with -Xmx.\n"
          .getBytes(US_ASCII);

  private final FileOutputStream err = new FileOutputStream(FileDescriptor.err);

  @Override
  public void uncaughtException(Thread thread, Throwable fault) {
    try {
      if (fault instanceof OutOfMemoryError) {
        err.write(outOfMemory);
      }
      System.err.println(
          "reweave: "
              + fault
              + " in the thread "
              + thread.getName()
              + (fault instanceof Error ? ", so the process ends." : "."));
      fault.printStackTrace();
    } catch (IOException closed) {
      // There is nowhere to say it.
    } finally {
      if (fault instanceof Error) {
        // All that matters is on disk, and a shutdown hook might hang without memory.
        Runtime.getRuntime().halt(STATUS);
      }
    }
  }
}
