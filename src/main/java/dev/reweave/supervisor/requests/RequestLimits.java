package dev.reweave.supervisor.requests;

import dev.reweave.http.spring.ProblemResponses;
import dev.reweave.refusal.ErrorCode;
import dev.reweave.refusal.Refusal;
import jakarta.servlet.ServletException;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.catalina.connector.Request;
import org.apache.catalina.connector.Response;
import org.apache.catalina.valves.ValveBase;
import org.apache.coyote.ActionCode;
import org.apache.coyote.InputBuffer;
import org.apache.tomcat.util.net.SocketWrapperBase;

/** Keeps some threads for health checks and metrics, and holds every body to a least rate. */
final class RequestLimits extends ValveBase {
  private static final Duration GRACE = Duration.ofSeconds(30);

  /** For a body that comes while many others are arriving. */
  private static final Duration GRACE_IN_CROWD = Duration.ofSeconds(2);

  private static final long MOST_DISCARDED_BYTES = 2000L << 20;

  /**
   * A megabyte a second. Anyone can send a body that is refused, and must not keep a place by it.
   */
  private static final long NANOS_FOR_DISCARDED_BYTE = 1000;

  private final Semaphore places;
  private final int crowd;
  private final AtomicInteger bodies = new AtomicInteger();

  RequestLimits(int threads) {
    super(true);
    places = new Semaphore(threads - threads / 10);
    crowd = threads / 4;
  }

  @Override
  public void invoke(Request request, Response response) throws IOException, ServletException {
    boolean hasBody =
        request.getContentLengthLong() > 0 || request.getHeader("Transfer-Encoding") != null;
    SocketWrapperBase<?> socket = SocketProtocol.socketOf(request.getCoyoteRequest()).orElse(null);
    request.setAttribute(Client.ATTRIBUTE, new Client(socket));
    if (!hasBody && String.valueOf(request.getRequestURI()).contains("/actuator/")) {
      getNext().invoke(request, response);
    } else if (!places.tryAcquire()) {
      request.getCoyoteRequest().action(ActionCode.DISABLE_SWALLOW_INPUT, null);
      ProblemResponses.write(
          new Refusal(ErrorCode.BUSY, "Too many requests are under way. Try again shortly."),
          response);
    } else {
      try {
        if (hasBody && socket != null) {
          serveWithBody(request, response, socket);
        } else {
          getNext().invoke(request, response);
        }
      } finally {
        places.release();
      }
    }
  }

  private void serveWithBody(Request request, Response response, SocketWrapperBase<?> socket)
      throws IOException, ServletException {
    org.apache.coyote.Request raw = request.getCoyoteRequest();
    InputBuffer plain = raw.getInputBuffer();
    try (PacedBody paced =
        new PacedBody(plain, socket, bodies.incrementAndGet() > crowd ? GRACE_IN_CROWD : GRACE)) {
      raw.setInputBuffer(paced);
      getNext().invoke(request, response);
      response.finishResponse();
      if (!raw.isFinished() && !discardRest(request)) {
        raw.action(ActionCode.DISABLE_SWALLOW_INPUT, null);
      }
    } finally {
      raw.setInputBuffer(plain);
      bodies.decrementAndGet();
    }
  }

  /**
   * Many clients read no answer until they have sent all. Tomcat would wait for the rest at any
   * rate.
   */
  private static boolean discardRest(Request request) {
    try {
      org.apache.coyote.Request raw = request.getCoyoteRequest();
      // Not through the servlet's stream, which its reader has closed.
      org.apache.catalina.connector.InputBuffer dropped =
          new org.apache.catalina.connector.InputBuffer(raw);
      long deadline = System.nanoTime() + GRACE_IN_CROWD.toNanos();
      while (raw.getBytesRead() < MOST_DISCARDED_BYTES
          && System.nanoTime() - deadline < raw.getBytesRead() * NANOS_FOR_DISCARDED_BYTE) {
        if (raw.doRead(dropped) < 0) {
          return true;
        }
      }
      return false;
    } catch (IOException stalledOrClosed) {
      return false;
    }
  }
}
