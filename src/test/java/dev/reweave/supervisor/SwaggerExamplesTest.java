package dev.reweave.supervisor;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reweave.Api;
import dev.reweave.InProcess;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** A newcomer presses Execute in Swagger UI twice, and neither try may fail. */
class SwaggerExamplesTest {
  @Test
  void mainJobComesFirstAndItsExamplesWorkTwice(@TempDir Path folder) {
    try (InProcess server = InProcess.supervisor(folder)) {
      Api api = server.api();
      JsonNode document = api.get("/v3/api-docs").json(200);
      JsonNode route = document.get("paths").get("/api/v1/overlays/{name}/plans").get("post");
      assertThat(route.get("tags").toString()).contains(document.at("/tags/0/name").asString());
      JsonNode examples = route.at("/requestBody/content/application~1json/examples");
      assertThat(examples).hasSizeGreaterThan(4);
      for (JsonNode example : examples) {
        for (int press = 0; press < 2; press++) {
          JsonNode plan =
              api.send(
                      "POST",
                      "overlays/demo/plans?execute=true",
                      Api.JSON.writeValueAsBytes(example.get("value")))
                  .json(201);
          api.awaitState("plans/" + plan.get("id").asString(), "COMPLETED");
        }
      }
    }
  }
}
