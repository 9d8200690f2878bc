package dev.reweave.agent.spring;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.reweave.agent.Agent;
import dev.reweave.agent.runtime.ProtocolRoutes;
import dev.reweave.agent.transport.ConnectionTable;
import dev.reweave.host.Threads;
import dev.reweave.http.ProblemJson;
import dev.reweave.http.client.HttpAnswer;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.stereotype.Component;

/**
 * The routes of the protocol, which need no token. Agents spend most of their time here, so they
 * answer as the first filter.
 */
@Component
@Order(Ordered.HIGHEST_PRECEDENCE)
class MessageRoute implements Filter {
  /**
   * The attribute with a request's name in the {@link ConnectionTable}, before any proxy's word is
   * taken.
   */
  static final String CONNECTION = MessageRoute.class.getName();

  private final ProtocolRoutes protocol;
  private final ConnectionTable connections;

  MessageRoute(Agent runtime) {
    protocol = runtime.protocol();
    connections = runtime.connections();
  }

  @Override
  public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
      throws IOException, ServletException {
    HttpServletRequest http = (HttpServletRequest) request;
    String uri = http.getRequestURI();
    String path =
        uri.startsWith(http.getContextPath()) ? uri.substring(http.getContextPath().length()) : "";
    String remote = ConnectionTable.nameOf(http.getRemoteAddr(), http.getRemotePort());
    connections.mark(remote, ConnectionTable.Standing.UNVERIFIED);
    try {
      if (ProtocolRoutes.serves(http.getMethod(), path)) {
        exchange(
            protocol.open(path, http.getRemoteAddr()),
            remote,
            http,
            (HttpServletResponse) response);
      } else {
        request.setAttribute(CONNECTION, remote);
        chain.doFilter(request, response);
      }
    } catch (ServletException | Error fault) {
      Threads.reportAnyError(fault);
      throw fault;
    } finally {
      if (!request.isAsyncStarted()) {
        connections.answered(remote);
      }
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // It fails only if the caller has gone.
  private void exchange(
      ProtocolRoutes.Exchange exchange,
      String remote,
      HttpServletRequest request,
      HttpServletResponse response) {
    CompletableFuture<HttpAnswer> answer;
    try {
      answer =
          exchange.respond(
              exchange.admit().readFrom(request.getInputStream()),
              () -> connections.mark(remote, ConnectionTable.Standing.WAITING));
    } catch (IOException | RuntimeException unread) {
      answer = CompletableFuture.completedFuture(exchange.refuse(unread));
    }
    if (answer.isDone()) {
      write(answer.join(), response, exchange);
      return;
    }
    AsyncContext waiting = request.startAsync();
    // Each answer has a time limit of its own.
    waiting.setTimeout(0);
    // On a thread of the server's, since a slow reader must not hold up whoever has the answer.
    answer
        .thenAccept(
            done ->
                waiting.start(
                    () -> {
                      write(done, response, exchange);
                      connections.answered(remote);
                      completeQuietly(waiting);
                    }))
        .whenComplete(
            (started, gone) -> {
              if (gone != null) {
                exchange.close();
              }
            });
  }

  private static void completeQuietly(AsyncContext waiting) {
    try {
      waiting.complete();
    } catch (IllegalStateException callerHasGone) {
      // The server has ended the request itself.
    }
  }

  private static void write(
      HttpAnswer answer, HttpServletResponse response, ProtocolRoutes.Exchange exchange) {
    try (exchange) {
      response.setStatus(answer.status());
      if (answer.status() != HttpServletResponse.SC_NO_CONTENT) {
        byte[] bytes = answer.body().getBytes(UTF_8);
        ProblemJson.headersOf(answer.status()).forEach(response::setHeader);
        response.setContentType(ProtocolRoutes.typeOf(answer));
        response.setContentLength(bytes.length);
        response.getOutputStream().write(bytes);
      }
    } catch (IOException | IllegalStateException callerHasGone) {
      // The caller will repeat its request.
    }
  }
}
