package dev.reweave.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.reweave.host.ChangeSignal;
import dev.reweave.refusal.ErrorCode;
import dev.reweave.refusal.Refusal;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;

/** Writes streams of server-sent events. A stream holds a thread, so their number is bounded. */
public final class EventLoop {
  /** The last keeps nginx from holding the events back until its buffer is full. */
  public static final Map<String, String> HEADERS =
      Map.of(
          "Content-Type",
          "text/event-stream",
          "Cache-Control",
          "no-store",
          "X-Accel-Buffering",
          "no");

  private static final int MAX_STREAMS = 64;
  private static final long KEEP_ALIVE_NANOS = TimeUnit.SECONDS.toNanos(5);

  private final Semaphore slots = new Semaphore(MAX_STREAMS);
  private volatile boolean closing;

  /** Where a stream goes. */
  public interface Sink {
    /** Writes and flushes, and throws once the client has gone. */
    void send(byte[] text) throws IOException;
  }

  /** Returns when the stream ends, and tells whether anything was sent. */
  public boolean run(
      Sink sink, long after, ChangeSignal changes, Function<Long, EventLoop.Batch> source)
      throws InterruptedException {
    if (!slots.tryAcquire()) {
      throw new Refusal(
          ErrorCode.BUSY, MAX_STREAMS + " event streams are open. Close one, or poll instead.");
    }
    boolean begun = false;
    try {
      long sent = after;
      long quietSince = System.nanoTime() - KEEP_ALIVE_NANOS;
      while (!closing) {
        long version = changes.version();
        EventLoop.Batch batch = source.apply(sent);
        StringBuilder text = new StringBuilder();
        for (EventLoop.Event event : batch.events()) {
          text.append(
              "id: "
                  + event.id()
                  + "\nevent: "
                  + event.type()
                  + "\ndata: "
                  + event.data()
                  + "\n\n");
          sent = event.id();
        }
        // A comment now and then shows when the client has gone.
        if (!text.isEmpty()
            || (!batch.last() && System.nanoTime() - quietSince >= KEEP_ALIVE_NANOS)) {
          begun = true;
          sink.send((text.isEmpty() ? ":\n\n" : text.toString()).getBytes(UTF_8));
          quietSince = System.nanoTime();
        }
        if (batch.last()) {
          return begun;
        }
        if (batch.events().isEmpty()) {
          changes.awaitAfter(version, 250);
        }
      }
    } catch (IOException | RuntimeException fault) {
      // Once events have gone out, the stream just ends, and the client resumes it.
      if (!begun && fault instanceof RuntimeException unanswered) {
        throw unanswered;
      }
    } finally {
      slots.release();
    }
    return true;
  }

  public void close() {
    closing = true;
  }

  /** An event whose data is one line of JSON. */
  public record Event(long id, String type, String data) {}

  /** The events after a given one, and whether none will follow them. */
  public record Batch(List<Event> events, boolean last) {}
}
