package dev.reweave.cli;

import static java.util.Objects.requireNonNullElse;

import dev.reweave.host.Addresses;
import dev.reweave.host.Causes;
import dev.reweave.node.NodeFolder;
import dev.reweave.topology.Refusal;
import java.io.IOException;
import java.net.ConnectException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.Properties;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Calls a server's JSON routes for a command, and turns a problem into its message. */
record ServerClient(String url, @Nullable String token) {
  private static final JsonMapper JSON = new JsonMapper();

  private static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  /** Enough for several agents that start at once on a small machine. */
  private static final Duration START_PATIENCE = Duration.ofSeconds(60);

  static ServerClient ofSupervisor(String url) {
    return new ServerClient(url, System.getenv("REWEAVE_TOKEN"));
  }

  /** The agent that runs in a folder, with that node's own token. */
  static ServerClient ofNode(Path path) throws IOException, InterruptedException {
    return ofNode(path, START_PATIENCE);
  }

  static ServerClient ofNode(Path path, Duration patience)
      throws IOException, InterruptedException {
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
    String url = local ? "http://127.0.0.1:" + settings.getProperty("server.port") : address;
    // A starting agent makes its token, so the file is read only once it is up.
    new ServerClient(url, null).awaitStart(path, patience);
    return new ServerClient(url, token.isEmpty() ? folder.tokenFile().readOrCreate(false) : token);
  }

  private void awaitStart(Path folder, Duration patience) throws IOException, InterruptedException {
    long deadline = System.nanoTime() + patience.toNanos();
    for (int tries = 0; !listens(); tries++) {
      if (System.nanoTime() - deadline > 0) {
        throw new IOException(
            "No agent listens at " + url + ". Start it with: java -jar reweave.jar node " + folder);
      }
      if (tries == 0) {
        System.err.printf(
            "Waiting up to %d s for the agent at %s to start.%n", patience.toSeconds(), url);
      }
      Thread.sleep(250);
    }
  }

  private boolean listens() throws IOException, InterruptedException {
    try {
      call("GET", "/actuator/health/liveness", "");
      return true;
    } catch (IOException failed) {
      if (Causes.find(failed, ConnectException.class).isEmpty()) {
        throw failed;
      }
      return false;
    }
  }

  String supervisorKey() throws IOException, InterruptedException {
    return call("GET", "/api/v1/supervisor", "").path("publicKey").asString();
  }

  JsonNode post(String path, Object body) throws IOException, InterruptedException {
    return call("POST", path, JSON.writeValueAsString(body));
  }

  private JsonNode call(String method, String path, String body)
      throws IOException, InterruptedException {
    Optional<String> fault = Addresses.faultOf(url);
    if (fault.isPresent()) {
      throw Refusal.invalid("'" + url + "' cannot be a server's address. " + fault.get());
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
          HTTP.send(request.build(), HttpResponse.BodyHandlers.ofString());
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
              + (failed instanceof SSLException
                  ? Causes.describe(failed)
                  : failed.getClass().getSimpleName())
              + "). Start it, or correct the URL.",
          failed);
    }
  }
}
