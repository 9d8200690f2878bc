package dev.reweave.agent.jetty;

import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.util.Callback;

/**
 * Discards the rest of a refused request before its exchange ends. Closing a socket with unread
 * bytes resets it, and the caller then never sees why it was refused.
 */
final class UnreadBody {
  /** As much as Tomcat discards for the full agent. */
  private static final long MAX_BYTES = 2L << 20;

  private UnreadBody() {}

  /** A callback that discards the rest, without holding a thread, and then completes the other. */
  static Callback discardBefore(Callback done, Request request) {
    return Callback.from(() -> discard(request, done), done::failed);
  }

  private static void discard(Request request, Callback done) {
    boolean awaitsContinue =
        Request.getContentBytesRead(request) == 0
            && request.getHeaders().contains(HttpHeader.EXPECT);
    while (!awaitsContinue && Request.getContentBytesRead(request) <= MAX_BYTES) {
      Content.Chunk chunk = request.read();
      if (chunk == null) {
        request.demand(() -> discard(request, done));
        return;
      }
      boolean ended = chunk.isLast() || Content.Chunk.isFailure(chunk);
      chunk.release();
      if (ended) {
        break;
      }
    }
    done.succeeded();
  }
}
