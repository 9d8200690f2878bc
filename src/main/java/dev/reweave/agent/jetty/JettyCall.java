package dev.reweave.agent.jetty;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.reweave.agent.routes.Routes;
import dev.reweave.agent.runtime.ProtocolRoutes;
import dev.reweave.agent.transport.BodyBuffer;
import dev.reweave.http.EventLoop;
import dev.reweave.http.ProblemJson;
import dev.reweave.http.access.Caller;
import dev.reweave.http.access.ClientConnection;
import dev.reweave.http.client.HttpAnswer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.eclipse.jetty.http.HttpField;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.server.ConnectionMetaData;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;

/** One of Jetty's requests with its response, read and written without blocking. */
record JettyCall(Request request, Response response, Callback callback) {
  /** The same exchange, with something to do once it has ended, however it ends. */
  JettyCall thenRun(Runnable last) {
    return new JettyCall(request, response, Callback.from(last, callback));
  }

  Caller caller() {
    HttpFields headers = request.getHeaders();
    String host = headers.get("Host");
    String scheme = request.isSecure() ? "https" : "http";
    return new Caller(
        headers.get("Authorization"),
        host,
        headers.get("Origin"),
        requireNonNullElse(headers.get("X-Forwarded-Proto"), scheme)
            + "://"
            + requireNonNullElse(headers.get("X-Forwarded-Host"), String.valueOf(host)),
        headers.stream().map(HttpField::getName).anyMatch(Caller::isProxyHeader),
        connection());
  }

  private ClientConnection connection() {
    ConnectionMetaData ends = request.getConnectionMetaData();
    if (ends.getAttribute("client") instanceof ClientConnection known) {
      return known;
    }
    ClientConnection first =
        new ClientConnection(
            (InetSocketAddress) ends.getRemoteSocketAddress(),
            (InetSocketAddress) ends.getLocalSocketAddress());
    ends.setAttribute("client", first);
    return first;
  }

  /** Calls exactly one of the two, once the body is in or cannot be. */
  void read(Supplier<BodyBuffer> buffer, Consumer<BodyBuffer> whole, Consumer<Throwable> failed) {
    BodyBuffer body;
    boolean ended;
    try {
      body = buffer.get();
      ended = readAvailable(body);
    } catch (IOException | RuntimeException fault) {
      failed.accept(fault);
      return;
    }
    if (ended) {
      whole.accept(body);
    } else {
      request.demand(() -> read(() -> body, whole, failed));
    }
  }

  private boolean readAvailable(BodyBuffer body) throws IOException {
    for (Content.Chunk chunk = request.read(); chunk != null; chunk = request.read()) {
      try {
        if (Content.Chunk.isFailure(chunk)) {
          throw new IOException(chunk.getFailure());
        }
        body.append(chunk.getByteBuffer());
        if (chunk.isLast()) {
          return true;
        }
      } finally {
        chunk.release();
      }
    }
    return false;
  }

  void send(HttpAnswer answer) {
    ProblemJson.headersOf(answer.status()).forEach(response.getHeaders()::put);
    send(new Routes.Reply(answer.status(), ProtocolRoutes.typeOf(answer), answer.body()));
  }

  void send(Routes.Reply reply) {
    response.setStatus(reply.status());
    if (reply.status() != 204) {
      response.getHeaders().put("Content-Type", reply.type());
      response.getHeaders().put("X-Content-Type-Options", "nosniff");
      response.getHeaders().put("Cache-Control", "no-store");
    }
    response.write(true, ByteBuffer.wrap(reply.body().getBytes(UTF_8)), callback);
  }

  /** Sends one more part of an event stream. Only this blocks. */
  void stream(byte[] part) throws IOException {
    if (!response.isCommitted()) {
      EventLoop.HEADERS.forEach(response.getHeaders()::put);
    }
    Content.Sink.write(response, false, ByteBuffer.wrap(part));
  }
}
