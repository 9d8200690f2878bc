package dev.reweave.agent.jetty;

import dev.reweave.agent.Agent;
import dev.reweave.agent.routes.Routes;
import dev.reweave.agent.runtime.ProtocolRoutes;
import dev.reweave.agent.transport.BodyBuffer;
import dev.reweave.agent.transport.ConnectionTable;
import dev.reweave.agent.transport.MemoryBudget;
import dev.reweave.host.Causes;
import dev.reweave.host.LimitedLog;
import dev.reweave.host.Threads;
import dev.reweave.http.ProblemJson;
import dev.reweave.http.access.AccessRules;
import dev.reweave.http.access.Caller;
import dev.reweave.protocol.Envelopes;
import dev.reweave.refusal.ErrorCode;
import dev.reweave.refusal.Refusal;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.Optional;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Takes each request to its route, under the access rules. No thread waits for a stranger's bytes.
 */
final class NodeHandler extends Handler.Abstract {
  private static final Logger LOG = LoggerFactory.getLogger(NodeHandler.class);

  private final LimitedLog faults = LimitedLog.forFaults(NodeHandler.class);
  private final Agent runtime;
  private final AccessRules access;
  private final MemoryBudget budget;
  private final String contextPath;
  private final Routes routes;

  NodeHandler(Agent runtime, AccessRules access, MemoryBudget budget, String contextPath) {
    this.runtime = runtime;
    this.access = access;
    this.budget = budget;
    this.contextPath = contextPath;
    routes = new Routes(runtime);
  }

  void endStreams() {
    routes.endStreams();
  }

  @Override
  public boolean handle(Request request, Response response, Callback callback) {
    String remote =
        ConnectionTable.nameOf(
            (InetSocketAddress) request.getConnectionMetaData().getRemoteSocketAddress());
    runtime.connections().mark(remote, ConnectionTable.Standing.UNVERIFIED);
    JettyCall exchange =
        new JettyCall(
            request,
            response,
            UnreadBody.discardBefore(
                Callback.from(() -> runtime.connections().answered(remote), callback), request));
    Runnable credit = () -> runtime.connections().mark(remote, ConnectionTable.Standing.WAITING);
    String whole = request.getHttpURI().getPath();
    String path = whole.startsWith(contextPath) ? whole.substring(contextPath.length()) : "";
    attempt(
        exchange,
        () -> {
          if (ProtocolRoutes.serves(request.getMethod(), path)) {
            deliver(exchange, path, credit);
          } else {
            route(exchange, path, credit);
          }
        });
    return true;
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The answer never fails.
  private void deliver(JettyCall http, String path, Runnable credit) {
    ProtocolRoutes.Exchange message =
        runtime.protocol().open(path, Request.getRemoteAddr(http.request()));
    JettyCall closing = http.thenRun(message::close);
    closing.read(
        message::admit,
        body -> message.respond(body, credit).thenAccept(closing::send),
        fault -> closing.send(message.refuse(fault)));
  }

  private void route(JettyCall exchange, String path, Runnable credit)
      throws IOException, InterruptedException {
    Request request = exchange.request();
    Caller caller = exchange.caller();
    if (path.startsWith(AccessRules.MEMBERSHIP)) {
      AccessRules.requireThisHost(caller);
    }
    Optional<AccessRules.Role> role = access.roleOf(caller);
    AccessRules.Role needed = routes.leastRoleFor(path).orElse(null);
    if (needed != null && role.filter(held -> held.compareTo(needed) >= 0).isEmpty()) {
      throw access.refusalOf(caller);
    }
    role.ifPresent(any -> credit.run());
    routes.require(
        request.getMethod(),
        path,
        allowed -> exchange.response().getHeaders().put("Allow", allowed));
    if (path.equals(Routes.EVENTS)) {
      routes.followLinks(request.getHeaders().get("Last-Event-ID"), exchange::stream);
      exchange.callback().succeeded();
    } else if (request.getMethod().equals("POST")) {
      post(needed == AccessRules.Role.OPERATOR ? logged(exchange) : exchange, path);
    } else {
      exchange.send(routes.answer(path, null, "", contextPath));
    }
  }

  private void post(JettyCall exchange, String path) {
    MemoryBudget.Lease lease = budget.lease();
    JettyCall closing = exchange.thenRun(lease::close);
    closing.read(
        () -> new BodyBuffer(lease, Envelopes.MAX_PEER_BYTES),
        body ->
            attempt(
                closing,
                () ->
                    closing.send(
                        routes.answer(
                            path,
                            exchange.request().getHttpURI().getQuery(),
                            body.takeText(),
                            contextPath))),
        fault ->
            closing.send(
                ProblemJson.of(
                    Causes.find(fault, Refusal.class)
                        .orElse(ProblemJson.ofStatus(400, "The body was cut short.")))));
  }

  /** Without the query of a refused request, which may hold a token. */
  private static JettyCall logged(JettyCall exchange) {
    Request request = exchange.request();
    String from = Request.getRemoteAddr(request);
    return exchange.thenRun(
        () -> {
          int status = exchange.response().getStatus();
          LOG.info(
              "OPERATOR at {}: POST {} answered {}",
              from,
              LimitedLog.oneLine(
                  status < 300
                      ? request.getHttpURI().getPathQuery()
                      : request.getHttpURI().getPath()),
              status);
        });
  }

  private interface Work {
    void run() throws IOException, InterruptedException;
  }

  private void attempt(JettyCall exchange, Work work) {
    try {
      work.run();
    } catch (Refusal fault) {
      exchange.send(ProblemJson.of(fault));
    } catch (InterruptedException stopping) {
      exchange.send(ProblemJson.of(new Refusal(ErrorCode.UNAVAILABLE, "This node is stopping.")));
    } catch (IOException | RuntimeException | Error fault) {
      Threads.reportAnyError(fault);
      faults.writeWithTrace(
          fault,
          "{} {} failed",
          exchange.request().getMethod(),
          exchange.request().getHttpURI().getPath());
      exchange.send(ProblemJson.of(ProblemJson.ofStatus(500, ErrorCode.INTERNAL_ERROR.meaning())));
    }
  }
}
