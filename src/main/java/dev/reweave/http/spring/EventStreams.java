package dev.reweave.http.spring;

import dev.reweave.host.ChangeSignal;
import dev.reweave.http.EventLoop;
import jakarta.servlet.http.HttpServletResponse;
import java.util.function.Function;
import org.springframework.context.event.ContextClosedEvent;
import org.springframework.context.event.EventListener;
import org.springframework.stereotype.Component;

/** Serves server-sent events to a servlet's response. */
@Component
public class EventStreams {
  private final EventLoop loop = new EventLoop();

  public static EventLoop.Sink sinkOf(HttpServletResponse response) {
    return text -> {
      EventLoop.HEADERS.forEach(response::setHeader);
      response.getOutputStream().write(text);
      response.flushBuffer();
    };
  }

  public void serve(
      HttpServletResponse response,
      long after,
      ChangeSignal changes,
      Function<Long, EventLoop.Batch> source)
      throws InterruptedException {
    if (!loop.run(sinkOf(response), after, changes, source)) {
      // Only this status stops a browser's EventSource from connecting again.
      response.setStatus(HttpServletResponse.SC_NO_CONTENT);
    }
  }

  @EventListener(ContextClosedEvent.class)
  void endStreams() {
    loop.close();
  }
}
