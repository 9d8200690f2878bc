package dev.reweave.web;

import dev.reweave.web.events.EventLoop;
import jakarta.servlet.http.HttpServletResponse;
import java.util.List;
import java.util.function.Function;
import org.springframework.context.event.ContextClosedEvent;
import org.springframework.context.event.EventListener;
import org.springframework.stereotype.Component;

/** Serves server-sent events to a servlet's response. */
@Component
public class EventStreams {
  private final EventLoop loop = new EventLoop();

  /** An event whose data is one line of JSON. */
  public record Event(long id, String type, String data) {}

  /** The events after a given one, and whether none will follow them. */
  public record Batch(List<Event> events, boolean last) {}

  public void serve(
      HttpServletResponse response, long after, ChangeSignal changes, Function<Long, Batch> source)
      throws InterruptedException {
    EventLoop.Sink sink =
        text -> {
          EventLoop.HEADERS.forEach(response::setHeader);
          response.getOutputStream().write(text);
          response.flushBuffer();
        };
    if (!loop.run(sink, after, changes, source)) {
      // Only this status stops a browser's EventSource from connecting again.
      response.setStatus(HttpServletResponse.SC_NO_CONTENT);
    }
  }

  @EventListener(ContextClosedEvent.class)
  void endStreams() {
    loop.close();
  }
}
