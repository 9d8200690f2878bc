package dev.reweave.supervisor;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.reweave.Api;
import dev.reweave.InProcess;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.web.util.UriComponentsBuilder;
import tools.jackson.databind.JsonNode;

/** A newcomer presses Execute in Swagger UI twice, and neither try may fail. */
class SwaggerExamplesTest {
  private static InProcess server;
  private static Api api;
  private static JsonNode document;

  @BeforeAll
  static void start(@TempDir Path folder) {
    server = InProcess.supervisor(folder);
    api = server.api();
    document = api.get("/v3/api-docs").json(200);
  }

  @AfterAll
  static void stop() {
    server.close();
  }

  /** Sends each example of a route twice, with the parameters that Swagger UI fills in. */
  private static List<JsonNode> pressTwice(
      String method, String route, int status, Consumer<JsonNode> after) {
    JsonNode operation =
        document.get("paths").get("/api/v1/" + route).get(method.toLowerCase(Locale.ROOT));
    UriComponentsBuilder url = UriComponentsBuilder.fromPath(route);
    for (JsonNode parameter : operation.path("parameters")) {
      String name = parameter.get("name").asString();
      if (parameter.has("example") && parameter.get("in").asString().equals("path")) {
        url.uriVariables(Map.of(name, parameter.get("example").asString()));
      } else if (parameter.has("example")) {
        url.queryParam(name, parameter.get("example").asString());
      }
    }
    List<JsonNode> answers = new ArrayList<>();
    for (JsonNode body : bodiesOf(operation)) {
      byte[] bytes =
          body.isString() ? body.asString().getBytes(UTF_8) : Api.JSON.writeValueAsBytes(body);
      for (int press = 0; press < 2; press++) {
        JsonNode answer = api.send(method, url.build().toUriString(), bytes).json(status);
        after.accept(answer);
        answers.add(answer);
      }
    }
    return answers;
  }

  private static List<JsonNode> bodiesOf(JsonNode operation) {
    JsonNode content = operation.at("/requestBody/content").iterator().next();
    return content.has("example")
        ? List.of(content.get("example"))
        : content.get("examples").findValues("value");
  }

  @Test
  void mainJobComesFirstAndItsExamplesWorkTwice() {
    String route = "overlays/{name}/plans";
    assertThat(document.get("paths").get("/api/v1/" + route).at("/post/tags").toString())
        .contains(document.at("/tags/0/name").asString());
    assertThat(
            pressTwice(
                "POST",
                route,
                201,
                plan -> api.awaitState("plans/" + plan.get("id").asString(), "COMPLETED")))
        .hasSizeGreaterThan(8)
        .allSatisfy(
            plan ->
                assertThat(plan.propertyNames()).startsWith("id", "overlay", "state", "progress"));
  }

  @Test
  void introductionHasNoLineThatMarkdownWouldShowAsCode() {
    assertThat(document.at("/info/description").asString().lines())
        .isNotEmpty()
        .noneMatch(line -> line.startsWith(" "));
  }

  @Test
  void overlayIsCreatedEachTimeUnderFreeName() {
    assertThat(pressTwice("POST", "overlays", 201, overlay -> {}))
        .extracting(overlay -> overlay.get("name").asString())
        .containsExactly("lab", "lab-2", "lab-3", "lab-4");

    String longest = "x".repeat(64);
    String body = "{'edges':[['a','b']]}";
    api.post("overlays?name=" + longest, body).json(201);
    api.post("overlays?name=" + longest, body).problem(409, "OVERLAY_EXISTS", "already");
    assertThat(
            api.post("overlays?generateName=true&name=" + longest, body)
                .json(201)
                .get("name")
                .asString())
        .isEqualTo("x".repeat(62) + "-2");
  }

  @ParameterizedTest
  @CsvSource({
    "POST, overlays/{name}/diff",
    "POST, overlays/{name}/nodes/{node}/validate",
    "POST, topologies/inspect",
    "PUT, overlays/{name}/round-trips",
    "PUT, overlays/{name}/forbidden-links"
  })
  void otherExamplesWorkTwice(String method, String route) {
    assertThat(pressTwice(method, route, 200, answer -> {})).hasSizeGreaterThan(1);
  }
}
