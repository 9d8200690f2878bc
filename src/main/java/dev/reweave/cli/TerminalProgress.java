package dev.reweave.cli;

import dev.reweave.planner.Monitor;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicLong;

/** Keeps one line of planning progress up to date, if standard error is a terminal. */
final class TerminalProgress implements Monitor, AutoCloseable {
  private static final String CLEAR_LINE = "\r\033[K";
  private static final long TENTH_NANOS = 100_000_000;

  private final boolean terminal = errorIsTerminal();
  private final long started = System.nanoTime();
  private final AtomicLong shownTenths = new AtomicLong();
  private volatile Phase phase = Phase.BASELINE;

  /** The steps usually go to a file, and then Java's console is of no help. */
  private static boolean errorIsTerminal() {
    try {
      return Path.of("/dev/stderr").toRealPath().toString().matches("/dev/(pts/|tty).*");
    } catch (IOException noSuchDevice) {
      return false;
    }
  }

  @Override
  public void entered(Phase next) {
    phase = next;
  }

  @Override
  public void checkpoint() {
    long tenths = terminal ? (System.nanoTime() - started) / TENTH_NANOS : 0;
    if (shownTenths.get() < tenths && shownTenths.getAndSet(tenths) < tenths) {
      System.err.printf(
          Locale.ROOT,
          "%s%s, %.1f s",
          CLEAR_LINE,
          phase.name().toLowerCase(Locale.ROOT),
          tenths / 10.0);
    }
  }

  @Override
  public void close() {
    if (terminal) {
      System.err.print(CLEAR_LINE);
    }
  }
}
