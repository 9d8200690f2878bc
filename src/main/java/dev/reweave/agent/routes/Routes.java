package dev.reweave.agent.routes;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.reweave.agent.Agent;
import dev.reweave.agent.links.LinkFeed;
import dev.reweave.agent.runtime.MembershipActions;
import dev.reweave.agent.runtime.NodeViews;
import dev.reweave.agent.runtime.OpenInvitations;
import dev.reweave.host.Causes;
import dev.reweave.http.EventLoop;
import dev.reweave.http.JsonFaults;
import dev.reweave.http.ProblemJson;
import dev.reweave.http.QueryParameters;
import dev.reweave.http.access.AccessRules;
import dev.reweave.primitive.PostedStep;
import dev.reweave.refusal.ErrorCode;
import dev.reweave.refusal.Refusal;
import java.io.IOException;
import java.io.InputStream;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.MapperFeature;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/**
 * The routes that are not the protocol's, each with the least role that may use it. Both fronts
 * mount them.
 */
public final class Routes {
  /** It does not end, and so is served apart. */
  public static final String EVENTS = "/node/v1/events";

  private static final JsonMapper JSON =
      JsonMapper.builder().enable(MapperFeature.ACCEPT_CASE_INSENSITIVE_ENUMS).build();
  private static final String MEMBERSHIP = AccessRules.MEMBERSHIP + "/";

  private final Map<String, Route> byPath = new HashMap<>();
  private final LinkFeed feed;
  private final EventLoop streams = new EventLoop();

  /** What a route is given. */
  private record Call(QueryParameters query, String body, String contextPath) {
    <T> T bodyAs(Class<T> type) {
      try {
        T parsed = body.isBlank() ? null : JSON.readValue(body, type);
        if (parsed == null) {
          throw invalid("This route needs a JSON body.");
        }
        return parsed;
      } catch (JacksonException broken) {
        throw invalid(JsonFaults.describe(Causes.find(broken, Throwable.class).orElse(broken)));
      }
    }

    @Nullable Integer number(String name) {
      String value = query.single(name).strip();
      try {
        return value.isEmpty() ? null : Integer.valueOf(value);
      } catch (NumberFormatException wrong) {
        throw invalid("'" + value + "' is not a valid " + name + ". Give a number in range.");
      }
    }

    private static Refusal invalid(String detail) {
      return new Refusal(ErrorCode.INVALID_REQUEST, detail);
    }
  }

  /** A whole answer. */
  public record Reply(int status, String type, String body) {
    static Reply json(Object value) {
      return new Reply(200, "application/json", JSON.writeValueAsString(value));
    }
  }

  private interface Action {
    Reply run(Call call) throws IOException, InterruptedException;
  }

  /** Without a role, it is public. */
  private record Route(
      String method, AccessRules.@Nullable Role role, List<String> parameters, Action action) {}

  public Routes(Agent runtime) {
    NodeViews views = runtime.views();
    feed = views.feed();
    Map<String, Route> routes = byPath;
    routes.put(
        "/actuator/health",
        open(
            call ->
                health(
                    runtime.health().firstFault(),
                    Map.of("groups", List.of("liveness", "readiness")))));
    routes.put("/actuator/health/liveness", open(call -> health(Optional.empty(), Map.of())));
    routes.put(
        "/actuator/health/readiness",
        open(call -> health(runtime.health().firstFault(), Map.of())));
    routes.put("/v3/api-docs", open(call -> apiDocument(call.contextPath())));
    routes.put(
        "/actuator/prometheus",
        reading("GET", call -> new Reply(200, Metrics.MEDIA_TYPE, Metrics.of(views.status()))));
    routes.put("/node/v1/links", reading("GET", call -> Reply.json(views.feed().current())));
    routes.put("/node/v1/status", reading("GET", call -> Reply.json(views.status())));
    routes.put(
        "/node/v1/validate",
        reading("POST", call -> Reply.json(views.validate(call.bodyAs(PostedStep.class)))));
    routes.putAll(ofMembership(runtime.membership(), runtime.invitations()));
  }

  /**
   * Empty for a public route. One that does not exist needs a reader, so that strangers cannot
   * tell.
   */
  public Optional<AccessRules.Role> leastRoleFor(String path) {
    Route route = byPath.get(path);
    return Optional.ofNullable(route == null ? AccessRules.Role.READER : route.role());
  }

  /** Refuses a request that no route takes, after it has told {@code allow} the right method. */
  public void require(String method, String path, Consumer<String> allow) {
    Route route = byPath.get(path);
    if (route == null && !path.equals(EVENTS)) {
      throw new Refusal(ErrorCode.NOT_FOUND, "There is no route " + path + ". See /v3/api-docs.");
    }
    String allowed = route == null ? "GET" : route.method();
    if (!allowed.equals(method.equals("HEAD") ? "GET" : method)) {
      allow.accept(allowed);
      throw ProblemJson.ofStatus(405, "Method '" + method + "' is not supported.");
    }
  }

  public Reply answer(String path, @Nullable String query, String body, String contextPath)
      throws IOException, InterruptedException {
    Route route = requireNonNull(byPath.get(path));
    QueryParameters given =
        route.method().equals("GET") || query == null
            ? QueryParameters.of("")
            : QueryParameters.of(query).requireKnown(route.parameters());
    return route.action().run(new Call(given, body, contextPath));
  }

  /** Blocks until the client or the node has gone. */
  public void followLinks(@Nullable String lastEventId, EventLoop.Sink sink)
      throws InterruptedException {
    String last = requireNonNullElse(lastEventId, "0").strip();
    if (!last.matches("-?\\d{1,18}")) {
      throw Refusal.invalid("'" + last + "' is not a valid Last-Event-ID. Give a number in range.");
    }
    streams.run(sink, Long.parseLong(last), feed.changes, feed::after);
  }

  public void endStreams() {
    streams.close();
  }

  private static Map<String, Route> ofMembership(
      MembershipActions membership, OpenInvitations invitations) {
    Map<String, Route> routes = new HashMap<>();
    routes.put(
        MEMBERSHIP + "invitations",
        operating(
            call ->
                Reply.json(invitations.invite(call.number("validSeconds"), call.number("uses"))),
            "validSeconds",
            "uses"));
    routes.put(
        MEMBERSHIP + "open-invitations",
        new Route(
            "GET", AccessRules.Role.OPERATOR, List.of(), call -> Reply.json(invitations.list())));
    routes.put(
        MEMBERSHIP + "withdrawals",
        operating(
            call ->
                Reply.json(invitations.withdraw(call.bodyAs(OpenInvitations.Withdrawal.class)))));
    routes.put(
        MEMBERSHIP + "signatures",
        operating(
            call ->
                Reply.json(membership.present(call.bodyAs(MembershipActions.Signatures.class)))));
    routes.put(
        MEMBERSHIP + "join",
        operating(
            call -> Reply.json(membership.join(call.bodyAs(MembershipActions.JoinRequest.class)))));
    routes.put(MEMBERSHIP + "leave", operating(call -> Reply.json(membership.leave())));
    routes.put(MEMBERSHIP + "stay", operating(call -> Reply.json(membership.stay())));
    routes.put(
        MEMBERSHIP + "evictions",
        operating(
            call ->
                Reply.json(
                    membership.evict(call.bodyAs(MembershipActions.EvictionRequest.class)))));
    return routes;
  }

  private static Route open(Action action) {
    return new Route("GET", null, List.of(), action);
  }

  private static Route reading(String method, Action action) {
    return new Route(method, AccessRules.Role.READER, List.of(), action);
  }

  private static Route operating(Action action, String... parameters) {
    return new Route("POST", AccessRules.Role.OPERATOR, List.of(parameters), action);
  }

  private static Reply health(Optional<String> fault, Map<String, Object> more) {
    Map<String, Object> health = new TreeMap<>(more);
    health.put("status", fault.isEmpty() ? "UP" : "DOWN");
    fault.ifPresent(cause -> health.put("description", cause));
    return new Reply(
        fault.isEmpty() ? 200 : 503, "application/json", JSON.writeValueAsString(health));
  }

  /** A test holds it against the routes and their answers. */
  private static Reply apiDocument(String contextPath) throws IOException {
    try (InputStream document = requireNonNull(Routes.class.getResourceAsStream("openapi.json"))) {
      ObjectNode api = (ObjectNode) JSON.readTree(document);
      api.putArray("servers").addObject().put("url", contextPath.isEmpty() ? "/" : contextPath);
      return Reply.json(api);
    }
  }
}
