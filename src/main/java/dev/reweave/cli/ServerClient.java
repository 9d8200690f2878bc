package dev.reweave.cli;

import dev.reweave.topology.Refusal;
import dev.reweave.web.BoundedHttp;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Calls a server's JSON routes for a command, and turns a problem into its message. */
record ServerClient(String url, @Nullable String token) {
  private static final JsonMapper JSON = new JsonMapper();

  static ServerClient ofSupervisor(String url) {
    return new ServerClient(url, System.getenv("REWEAVE_TOKEN"));
  }

  JsonNode get(String path) throws IOException, InterruptedException {
    return call("GET", path, "");
  }

  JsonNode post(String path, Object body) throws IOException, InterruptedException {
    return call("POST", path, JSON.writeValueAsString(body));
  }

  private JsonNode call(String method, String path, String body)
      throws IOException, InterruptedException {
    if (!BoundedHttp.isAddress(url)) {
      throw Refusal.invalid("'" + url + "' is not a URL such as http://127.0.0.1:8080.");
    }
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create(url.replaceAll("/$", "") + path))
            .timeout(Duration.ofMinutes(2))
            .header("Content-Type", "application/json")
            .method(method, HttpRequest.BodyPublishers.ofString(body));
    if (token != null && !token.isBlank()) {
      request.header("Authorization", "Bearer " + token);
    }
    try {
      HttpResponse<String> response =
          HttpClient.newBuilder()
              .version(HttpClient.Version.HTTP_1_1)
              .build()
              .send(request.build(), HttpResponse.BodyHandlers.ofString());
      JsonNode answer = JSON.readTree(response.body());
      if (response.statusCode() >= 300) {
        throw Refusal.invalid(
            url + " refuses: " + answer.path("detail").asString("status " + response.statusCode()));
      }
      return answer;
    } catch (IOException | JacksonException failed) {
      throw new IOException(
          "No Reweave server answers at "
              + url
              + " ("
              + failed.getClass().getSimpleName()
              + "). Start it, or correct the URL.",
          failed);
    }
  }
}
