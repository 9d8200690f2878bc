package dev.reweave.agent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.reweave.Api;
import dev.reweave.Graphs;
import dev.reweave.InProcess;
import dev.reweave.JarProcess;
import dev.reweave.agent.store.NodeFolder;
import dev.reweave.host.Secrets;
import dev.reweave.protocol.Contact;
import dev.reweave.protocol.Founding;
import dev.reweave.protocol.Identity;
import dev.reweave.protocol.NodeState;
import dev.reweave.protocol.Records;
import dev.reweave.protocol.SigningKey;
import dev.reweave.supervisor.fleet.Registration;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.util.FileSystemUtils;
import tools.jackson.databind.JsonNode;

/** Real agents, in the test's own JVM, whose operators move, clone and restore them. */
@Tag("slow")
class MovesAndCopiesTest {
  private static final List<String> NAMES = List.of("a", "b", "c", "d");
  private static final String RING = "a-b b-c c-d a-d";

  @TempDir Path folder;
  private final Map<String, AgentKind.Running> running = new HashMap<>();
  private final Map<String, Integer> ports = new HashMap<>();
  private Api api;
  private AgentKind kind;

  @AfterEach
  void stop() throws IOException {
    for (AgentKind.Running agent : running.values()) {
      agent.close();
    }
  }

  @ParameterizedTest
  @EnumSource(AgentKind.class)
  void overlayOutlivesMovesClonesAndRestores(AgentKind ofAgents) throws IOException {
    kind = ofAgents;
    try (InProcess supervisor =
        InProcess.supervisor(folder.resolve("data"), "--reweave.agents.check-interval=500ms")) {
      api = supervisor.api();
      found();
      moveTwoNeighbours();
      cloneRunningNode();
      restoreOlderState();
    }
  }

  private void moveTwoNeighbours() throws IOException {
    for (String name : List.of("a", "b")) {
      running.remove(name).close();
      ports.remove(name);
    }
    start("a");
    start("b");
    awaitAddress("a", "b");
    awaitAddress("b", "a");
  }

  private void cloneRunningNode() throws IOException {
    FileSystemUtils.copyRecursively(folder.resolve("d"), folder.resolve("clone"));
    start("clone");
    awaitHalt("d", "A copy of this node has run with the address " + addressOf("clone"));

    running.remove("clone").close();
    running.remove("d").close();
    start("d");
    awaitAddress("a", "d");
    awaitAddress("c", "d");
    assertThat(api.post("overlays/net/sync").json(200).get("warnings")).isEmpty();
  }

  private void restoreOlderState() throws IOException {
    FileSystemUtils.copyRecursively(folder.resolve("d"), folder.resolve("snapshot"));
    api.awaitState(api.plan("net", Graphs.of(RING + " b-d"), "execute=true"), "COMPLETED");
    running.remove("d").close();
    FileSystemUtils.deleteRecursively(folder.resolve("d"));
    FileSystemUtils.copyRecursively(folder.resolve("snapshot"), folder.resolve("d"));
    start("d");
    awaitHalt("d", "old copy of its folder");

    JsonNode round =
        api.awaitState(api.plan("net", Graphs.of(RING + " b-d a-c"), "execute=true"), "COMPLETED");
    assertThat(round.at("/avoided/0").asString()).isEqualTo("d");
  }

  private void awaitHalt(String name, String cause) {
    await()
        .atMost(Duration.ofMinutes(1))
        .untilAsserted(
            () ->
                assertThat(api.post("overlays/net/sync").json(200).get("warnings").toString())
                    .contains("'" + name + "'", cause));
    assertThat(new Api(addressOf(name)).get("/actuator/health").json(503).toString())
        .contains(cause);
  }

  private void awaitAddress(String holder, String peer) {
    Api agent = new Api(addressOf(holder));
    await()
        .atMost(Duration.ofMinutes(1))
        .untilAsserted(
            () ->
                assertThat(agent.get("/node/v1/links").json(200).findValuesAsString("address"))
                    .contains(addressOf(peer)));
  }

  private void found() throws IOException {
    String supervisorKey = api.get("supervisor").json(200).get("publicKey").asString();
    List<String> secrets = NAMES.stream().map(name -> Secrets.fresh()).toList();
    List<Contact> contacts =
        NAMES.stream()
            .map(
                name ->
                    new Contact(
                        new Identity(
                            name,
                            new SigningKey(Secrets.bytesOf(secrets.get(NAMES.indexOf(name))))
                                .publicKey()),
                        addressOf(name)))
            .toList();
    List<NodeState> states = Founding.states(Graphs.of(RING), contacts);
    for (int node = 0; node < NAMES.size(); node++) {
      String name = NAMES.get(node);
      NodeFolder.create(
          folder.resolve(name),
          new NodeFolder.Charter(name, "net", "id", false),
          secrets.get(node),
          states.get(node),
          Map.of("reweave.node.supervisor-key", supervisorKey));
      start(name);
    }
    Registration.RegisteredNode first =
        new Registration.RegisteredNode("a", contacts.get(0).key(), addressOf("a"));
    api.post(
            "registrations",
            Records.write(new Registration("net", "id", false, List.of(first), List.of())))
        .json(201);
    assertThat(api.post("overlays/net/sync").json(200).get("unreachable")).isEmpty();
  }

  private String addressOf(String name) {
    return "http://127.0.0.1:" + ports.computeIfAbsent(name, unplaced -> JarProcess.freePorts(1));
  }

  private void start(String name) throws IOException {
    String address = addressOf(name);
    running.put(
        name,
        kind.start(
            folder.resolve(name),
            "--reweave.node.address=" + address,
            "--server.port=" + ports.get(name)));
  }
}
