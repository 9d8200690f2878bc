package dev.reweave.node;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.reweave.Api;
import dev.reweave.protocol.Envelopes;
import dev.reweave.protocol.Message;
import dev.reweave.protocol.NodeState;
import dev.reweave.protocol.SigningKey;
import dev.reweave.supervisor.agents.SimulatedAgents;
import dev.reweave.web.Secrets;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.ConfigurableApplicationContext;

/** One agent in the test's own JVM, on a bad day. */
@ExtendWith(OutputCaptureExtension.class)
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class AgentTest {
  private static final SigningKey SUPERVISOR = SimulatedAgents.key("supervisor");

  private Path path;
  private String key;
  private ConfigurableApplicationContext agent;
  private Api api;

  @BeforeAll
  void start(@TempDir Path scratch) throws IOException {
    path = scratch.resolve("a");
    key =
        NodeFolder.create(
                path,
                new NodeFolder.Charter("a", "net", "net", false),
                Secrets.fresh(),
                NodeState.initial(List.of()),
                Map.of(
                    "reweave.node.address",
                    "http://127.0.0.1:1",
                    "reweave.node.supervisor-key",
                    SUPERVISOR.publicKey()))
            .key()
            .publicKey();
    agent =
        Agent.start(
            path,
            "--server.port=0",
            "--logging.level.dev.reweave=INFO",
            "--logging.level.org=WARN");
    api = new Api("http://127.0.0.1:" + agent.getEnvironment().getProperty("local.server.port"));
  }

  @AfterAll
  void stop() {
    agent.close();
  }

  private Api.Reply send(SigningKey from, Message message) {
    return api.send(
        "POST", Envelopes.PATH, new Envelopes(from, "net").seal(key, message).getBytes(UTF_8));
  }

  @Test
  void signedBytesThatAreNotUtf8AreRefused() {
    byte[] body =
        new Envelopes(SUPERVISOR, "net")
            .seal(key, new Message.Survey("\uFFFD", 0))
            .replace('\uFFFD', 'ÿ')
            .getBytes(StandardCharsets.ISO_8859_1);
    api.send("POST", Envelopes.PATH, body).problem(400, "INVALID_REQUEST", "UTF-8");
  }

  @Test
  void noRouteReadsLargeBody() {
    api.post(
            "/node/v1/validate",
            "{'type':'FUSION','peer':'b','actor':'" + "x".repeat(100_000) + "'}")
        .problem(413, "TOO_LARGE", "65536 bytes");
  }

  @Test
  void strangerCannotFillTheLog(CapturedOutput log) {
    SigningKey stranger = SimulatedAgents.key("stranger");
    for (int turn = 0; turn < 200; turn++) {
      send(stranger, new Message.Welcome("join:x", "flood " + "x".repeat(20_000), null));
      send(stranger, new Message.Survey("", 0)).problem(400, "INVALID_REQUEST", "pinned");
    }
    assertThat(log.getOut())
        .contains("NOT_THE_SUPERVISOR")
        .doesNotContain("flood")
        .hasSizeLessThan(20_000);
  }

  @Test
  void folderThatHasGoneIsNamedUntilItIsBack() throws IOException {
    Path away = Files.move(path, path.resolveSibling("away"));
    send(SUPERVISOR, new Message.Survey("", 1)).problem(503, "UNAVAILABLE", "folder has gone");
    send(SUPERVISOR, new Message.Survey("", 0)).problem(503, "UNAVAILABLE", "folder has gone");
    assertThat(api.get("/actuator/health/readiness").json(503).toString())
        .contains("folder has gone");
    Files.move(away, path);
    await().atMost(Duration.ofMinutes(1)).until(() -> api.get("/actuator/health").status() == 200);
    assertThat(send(SUPERVISOR, new Message.Survey("", 1)).status()).isEqualTo(200);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "{\"links\": {", "{}", "ÿ"})
  void damagedStateSaysToEvictAndJoinAnew(String state, @TempDir Path copy) throws IOException {
    Files.copy(path.resolve("node.json"), copy.resolve("node.json"));
    Files.writeString(copy.resolve("state.json"), state, StandardCharsets.ISO_8859_1);
    assertThatThrownBy(() -> new NodeFolder(copy).state())
        .hasMessageContainingAll("state.json is damaged", "evict it, and join anew");
  }
}
