package dev.reweave.host;

import io.github.bucket4j.Bucket;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;
import org.slf4j.helpers.MessageFormatter;

/** A log that others can cause lines in, and so one of bounded rate and line length. */
public final class LimitedLog {
  private static final int MAX_LINE_CHARACTERS = 600;

  private final Logger log;
  private final Level level;
  private final Bucket lines;
  private final AtomicLong leftOut = new AtomicLong();

  private LimitedLog(Class<?> owner, Level level, int burst, Duration perLine) {
    log = LoggerFactory.getLogger(owner);
    this.level = level;
    lines =
        Bucket.builder().addLimit(limit -> limit.capacity(burst).refillGreedy(1, perLine)).build();
  }

  /** For faults, which repeat until someone fixes them: 10 lines at once, then one every 10 s. */
  public static LimitedLog forFaults(Class<?> owner) {
    return new LimitedLog(owner, Level.WARN, 10, Duration.ofSeconds(10));
  }

  /** For ordinary work: 1,000 lines at once, then five a second. */
  public static LimitedLog forEvents(Class<?> owner) {
    return new LimitedLog(owner, Level.INFO, 1000, Duration.ofMillis(200));
  }

  public void write(String pattern, @Nullable Object... values) {
    writeWithTrace(null, pattern, values);
  }

  public void writeWithTrace(
      @Nullable Throwable fault, String pattern, @Nullable Object... values) {
    if (!lines.tryConsume(1)) {
      leftOut.incrementAndGet();
      return;
    }
    long skipped = leftOut.getAndSet(0);
    log.atLevel(level)
        .setCause(fault)
        .log(
            "{}{}",
            oneLine(MessageFormatter.basicArrayFormat(pattern, values)),
            skipped == 0 ? "" : " (" + skipped + " lines were left out before this one)");
  }

  /** Cuts a stranger's text short, and keeps it from forging a line or steering a terminal. */
  public static String oneLine(String text) {
    String start =
        text.length() > MAX_LINE_CHARACTERS ? text.substring(0, MAX_LINE_CHARACTERS) + "…" : text;
    return start.replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp}]", " ");
  }
}
