package dev.reweave.node.http;

import dev.reweave.refusal.Refusal;
import static java.util.Objects.requireNonNull;

import dev.reweave.host.Causes;
import dev.reweave.node.runtime.MembershipActions;
import dev.reweave.node.runtime.NodeRuntime;
import dev.reweave.node.runtime.NodeViews;
import dev.reweave.node.runtime.OpenInvitations;
import dev.reweave.primitive.PostedStep;
import dev.reweave.refusal.ErrorCode;
import dev.reweave.web.access.AccessRules;
import dev.reweave.web.errors.JsonFaults;
import dev.reweave.web.limits.QueryParameters;
import java.io.IOException;
import java.io.InputStream;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.MapperFeature;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/** The routes that are not the protocol's, each with the least role that may use it. */
final class Routes {
  private static final JsonMapper JSON =
      JsonMapper.builder().enable(MapperFeature.ACCEPT_CASE_INSENSITIVE_ENUMS).build();
  private static final String MEMBERSHIP = AccessRules.MEMBERSHIP + "/";

  /** What a route is given. */
  record Call(QueryParameters query, String body) {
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

  record Reply(int status, String type, String body) {
    static Reply json(Object value) {
      return new Reply(200, "application/json", JSON.writeValueAsString(value));
    }
  }

  interface Action {
    Reply run(Call call) throws IOException, InterruptedException;
  }

  /** Without a role, it is public. */
  record Route(
      String method, AccessRules.@Nullable Role role, List<String> parameters, Action action) {}

  private Routes() {}

  /** By path. The event stream is apart, since it does not end. */
  static Map<String, Route> of(NodeRuntime runtime, String contextPath) {
    NodeViews views = runtime.views();

    Map<String, Route> routes = new HashMap<>();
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
    routes.put("/v3/api-docs", open(call -> apiDocument(contextPath)));
    routes.put(
        "/actuator/prometheus",
        reading("GET", call -> new Reply(200, Metrics.MEDIA_TYPE, Metrics.of(views.status()))));
    routes.put("/node/v1/links", reading("GET", call -> Reply.json(views.feed().current())));
    routes.put("/node/v1/status", reading("GET", call -> Reply.json(views.status())));
    routes.put(
        "/node/v1/validate",
        reading("POST", call -> Reply.json(views.validate(call.bodyAs(PostedStep.class)))));
    routes.putAll(ofMembership(runtime.membership(), runtime.invitations()));
    return routes;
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

  /** The document that springdoc makes for the full agent. A test keeps this copy equal to it. */
  private static Reply apiDocument(String contextPath) throws IOException {
    try (InputStream document = requireNonNull(Routes.class.getResourceAsStream("openapi.json"))) {
      ObjectNode api = (ObjectNode) JSON.readTree(document);
      api.putArray("servers").addObject().put("url", contextPath.isEmpty() ? "/" : contextPath);
      return Reply.json(api);
    }
  }
}
