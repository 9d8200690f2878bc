package dev.reweave.agent.transport;

import dev.reweave.protocol.Envelopes;
import java.util.concurrent.Semaphore;

/**
 * Lets few messages be parsed at once, since hostile JSON can take twenty times its size until it
 * is checked.
 */
public final class Parsing {
  /** One for each 32 MiB of the heap. */
  private static final Semaphore PLACES =
      new Semaphore((int) Math.max(2, Math.min(64, Runtime.getRuntime().maxMemory() >> 25)));

  /** Parses and checks one message. */
  public interface Opening<T> {
    T run() throws Envelopes.Invalid;
  }

  private Parsing() {}

  public static <T> T open(Opening<T> opening) throws Envelopes.Invalid {
    PLACES.acquireUninterruptibly();
    try {
      return opening.run();
    } finally {
      PLACES.release();
    }
  }
}
