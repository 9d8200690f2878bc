package dev.reweave.supervisor;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reweave.OpenApiSnapshot;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

class SqliteJourneysTest extends SupervisorJourneys {
  @Override
  List<String> databaseSettings() {
    return List.of();
  }

  @Test
  void openApiDocumentIsCompleteAndUnchanged() throws IOException {
    OpenApiSnapshot.assertMatches(api, Path.of("src/test/resources/openapi/supervisor.json"));
    JsonNode document = api.get("/v3/api-docs").json(200);
    assertThat(document.get("paths"))
        .isNotEmpty()
        .allSatisfy(
            path ->
                assertThat(path)
                    .allSatisfy(
                        route -> {
                          assertThat(route.path("summary").asString()).isNotBlank();
                          assertThat(route.get("responses").propertyNames())
                              .anyMatch(status -> status.startsWith("2"));
                        }));
    assertThat(document.at("/components/schemas/Plan/properties/paperLength/type").toString())
        .contains("null");
  }
}
