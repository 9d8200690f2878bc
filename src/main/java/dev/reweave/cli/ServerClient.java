package dev.reweave.cli;

import static java.util.Objects.requireNonNullElse;

import dev.reweave.node.NodeFolder;
import dev.reweave.topology.Refusal;
import dev.reweave.web.BoundedHttp;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Properties;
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

  /** The agent that runs in a folder, with that node's own token. */
  static ServerClient ofNode(Path path) throws IOException {
    NodeFolder folder = new NodeFolder(path);
    Properties settings = folder.settings();
    String address = settings.getProperty("reweave.node.address", "");
    // Without TLS the token stays on this machine; with it, the certificate names the node's
    // address.
    boolean local =
        address.startsWith("http:") && settings.getProperty("server.address", "").equals("0.0.0.0");
    String token =
        requireNonNullElse(
            System.getenv("REWEAVE_NODE_TOKEN"), settings.getProperty("reweave.node.token", ""));
    return new ServerClient(
        local ? "http://127.0.0.1:" + settings.getProperty("server.port") : address,
        token.isEmpty() ? folder.tokenFile().readOrCreate(false) : token);
  }

  String supervisorKey() throws IOException, InterruptedException {
    return call("GET", "/api/v1/supervisor", "").path("publicKey").asString();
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
