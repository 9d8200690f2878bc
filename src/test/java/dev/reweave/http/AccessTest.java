package dev.reweave.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.reweave.Api;
import dev.reweave.InProcess;
import dev.reweave.host.SettingSource;
import dev.reweave.host.TokenFile;
import dev.reweave.http.access.AccessRules;
import dev.reweave.http.access.Caller;
import dev.reweave.http.access.ClientConnection;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AccessTest {
  @TempDir Path folder;

  @Test
  void tokensGuardAllButHealthAndDocs() {
    try (InProcess server =
        InProcess.supervisor(folder, "--reweave.token=operator", "--reweave.read-token=reader")) {
      Api anyone = server.api();
      Stream.of(
              "/actuator/health",
              "/actuator/health/liveness",
              "/v3/api-docs",
              "/swagger-ui/index.html")
          .forEach(path -> assertThat(anyone.get(path).status()).as(path).isEqualTo(200));
      anyone.get("/actuator/prometheus").problem(401, "UNAUTHORIZED", "Bearer");
      anyone
          .with("Authorization", "Bearer operato")
          .get("overlays")
          .problem(401, "UNAUTHORIZED", "Bearer");
      Api reader = anyone.with("Authorization", "bearer reader");
      reader.post("topologies/inspect", "a b").json(200);
      reader.post("overlays/demo/plans", "{'shape':'ring'}").problem(403, "FORBIDDEN", "only read");
      reader.delete("overlays/demo").problem(403, "FORBIDDEN", "only read");
      Api operator = anyone.with("Authorization", "Bearer operator");
      operator
          .post("overlays/demo/primitives", "{'type':'FUSION','actor':'n1','peer':'n2'}")
          .json(422);
      operator
          .post(
              "overlays/demo/primitives",
              "{'type':'INTRODUCTION','actor':'n1','peer':'n2','subject':'n1'}")
          .json(200);
      await()
          .untilAsserted(
              () ->
                  assertThat(reader.get("/actuator/prometheus").text())
                      .contains(
                          "reweave_plans{state=\"READY\"} 0",
                          "reweave_steps_applied_total 1",
                          "reweave_rejections_total{reason=\"WOULD_DISCONNECT\"} 1"));
    }
  }

  @Test
  void openServerRefusesPagesFromElsewhere() throws IOException {
    try (InProcess server = InProcess.supervisor(folder);
        Socket socket = new Socket(InetAddress.getLoopbackAddress(), server.port())) {
      server.api().with("Origin", server.api().url()).post("topologies/inspect", "a b").json(200);
      Stream.of("https://elsewhere.example", "null", "http://127.0.0.1:1")
          .forEach(
              origin ->
                  server
                      .api()
                      .with("Origin", origin)
                      .delete("overlays/demo")
                      .problem(403, "FORBIDDEN", "Origin"));
      socket
          .getOutputStream()
          .write(
              "GET /api/v1/overlays HTTP/1.0\r\nHost: 127.0.0.1.rebound.example\r\n\r\n"
                  .getBytes(UTF_8));
      assertThat(new String(socket.getInputStream().readAllBytes(), UTF_8))
          .startsWith("HTTP/1.1 403");
    }
  }

  @Test
  void agentDoesNotTakeTheSupervisorsToken() throws IOException {
    assertThat(
            new AccessRules(
                    Map.of("reweave.token", "supervisors", "server.address", "::")::get,
                    new TokenFile(folder.resolve("token"), "reweave.node"))
                .roleOf(callerWith("supervisors")))
        .isEmpty();
  }

  private static Caller callerWith(String token) {
    return new Caller(
        "Bearer " + token,
        "localhost",
        null,
        "http://localhost",
        false,
        new ClientConnection(
            new InetSocketAddress("127.0.0.1", 1), new InetSocketAddress("127.0.0.1", 2)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"0.0.0.0", "::", ""})
  void beyondLoopbackItMakesTokenAndKeepsIt(String address) throws IOException {
    TokenFile file = new TokenFile(folder.resolve("token"), "reweave");
    SettingSource settings = Map.of("server.address", address)::get;
    assertThat(new AccessRules(settings, file).roleOf(callerWith(""))).isEmpty();
    assertThat(new AccessRules(settings, file).roleOf(callerWith(Files.readString(file.path()))))
        .contains(AccessRules.Role.OPERATOR);
  }
}
