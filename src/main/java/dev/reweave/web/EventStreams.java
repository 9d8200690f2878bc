package dev.reweave.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.springframework.context.event.ContextClosedEvent;
import org.springframework.context.event.EventListener;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;
import org.springframework.stereotype.Component;

/** Serves server-sent events. A stream holds a request thread, so their number is bounded. */
@Component
public class EventStreams {
  private static final int MAX_STREAMS = 64;
  private static final long KEEP_ALIVE_NANOS = TimeUnit.SECONDS.toNanos(5);

  private final Semaphore slots = new Semaphore(MAX_STREAMS);
  private volatile boolean closing;

  /** An event whose data is one line of JSON. */
  public record Event(long id, String type, String data) {}

  /** The events after a given one, and whether none will follow them. */
  public record Batch(List<Event> events, boolean last) {}

  public void serve(
      HttpServletResponse response, long after, ChangeSignal changes, Function<Long, Batch> source)
      throws InterruptedException {
    if (!slots.tryAcquire()) {
      throw new Problem(
          ProblemCode.BUSY, MAX_STREAMS + " event streams are open. Close one, or poll instead.");
    }
    try {
      long sent = after;
      long quietSince = System.nanoTime() - KEEP_ALIVE_NANOS;
      for (boolean open = true; open && !closing; ) {
        long version = changes.version();
        Batch batch = source.apply(sent);
        if (batch.last() && batch.events().isEmpty() && !response.isCommitted()) {
          // Only this status stops a browser's EventSource from connecting again.
          response.setStatus(HttpServletResponse.SC_NO_CONTENT);
          return;
        }
        StringBuilder text = new StringBuilder();
        for (Event event : batch.events()) {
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
        if (!text.isEmpty() || System.nanoTime() - quietSince >= KEEP_ALIVE_NANOS) {
          open = send(response, text.isEmpty() ? ":\n\n" : text.toString());
          quietSince = System.nanoTime();
        }
        open &= !batch.last();
        if (open && batch.events().isEmpty()) {
          changes.awaitAfter(version, 250);
        }
      }
    } catch (RuntimeException fault) {
      // Once events have gone out, the stream just ends, and the client resumes it.
      if (!response.isCommitted()) {
        throw fault;
      }
    } finally {
      slots.release();
    }
  }

  private static boolean send(HttpServletResponse response, String text) {
    response.setContentType(MediaType.TEXT_EVENT_STREAM_VALUE);
    response.setHeader(HttpHeaders.CACHE_CONTROL, "no-store");
    // nginx would hold the events back until its buffer is full.
    response.setHeader("X-Accel-Buffering", "no");
    try {
      response.getOutputStream().write(text.getBytes(UTF_8));
      response.flushBuffer();
      return true;
    } catch (IOException clientGone) {
      return false;
    }
  }

  @EventListener(ContextClosedEvent.class)
  void endStreams() {
    closing = true;
  }
}
