package dev.reweave.cli.operate;

import dev.reweave.cli.support.Query;
import dev.reweave.topology.Refusal;
import dev.reweave.web.client.ServerClient;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** The supervisor's routes, by the names of overlays and plans. */
record SupervisorApi(ServerClient client) {
  private static final int PAGE = 1000;

  static String overlayPath(String name) {
    if (name.isEmpty() || name.matches("\\.+")) {
      throw Refusal.invalid(
          "'" + name + "' is not an overlay's name. 'reweave status' lists them.");
    }
    return "/overlays/" + Query.encoded(name);
  }

  static String planPath(JsonNode plan) {
    return "/plans/" + Query.encoded(plan.path("id").asString());
  }

  JsonNode get(String path) throws IOException {
    return send("GET", path, new byte[0]);
  }

  JsonNode post(String path) throws IOException {
    return send("POST", path, new byte[0]);
  }

  JsonNode send(String method, String path, byte[] body) throws IOException {
    return client.send(method, "/api/v1" + path, body);
  }

  InputStream download(String path, Map<String, String> headers) throws IOException {
    return client.open("GET", "/api/v1" + path, new byte[0], headers);
  }

  /** Every page of a list. */
  List<JsonNode> all(String path) throws IOException {
    List<JsonNode> items = new ArrayList<>();
    for (int read = PAGE; read == PAGE; ) {
      JsonNode page =
          get(path + new Query().with("offset", items.size()).with("limit", PAGE)).path("items");
      page.forEach(items::add);
      read = page.size();
    }
    return items;
  }

  /**
   * The plan whose id starts so. Without that, the one that runs, or else is paused, or else the
   * newest.
   */
  JsonNode plan(String overlay, @Nullable String idStart) throws IOException {
    List<JsonNode> plans =
        all(overlayPath(overlay) + "/plans").stream()
            .filter(plan -> idStart == null || plan.path("id").asString().startsWith(idStart))
            .toList();
    if (plans.isEmpty()) {
      throw Refusal.invalid(
          "'%s' has no plan%s. 'reweave plans list' shows what it has."
              .formatted(overlay, idStart == null ? "" : " '" + idStart + "'"));
    }
    if (idStart != null && plans.size() > 1) {
      throw Refusal.invalid(
          "%d plans start with '%s'. Give more of the id.".formatted(plans.size(), idStart));
    }
    return Stream.of("RUNNING", "PAUSED")
        .flatMap(
            state -> plans.stream().filter(plan -> plan.path("state").asString().equals(state)))
        .findFirst()
        .orElse(plans.get(0));
  }
}
