package dev.reweave.supervisor;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.reweave.Api;
import dev.reweave.Graphs;
import dev.reweave.InProcess;
import dev.reweave.protocol.Records;
import dev.reweave.supervisor.fleet.SimulatedAgents;
import dev.reweave.topology.Topology;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/** A default, a repeated request or a late one must change nothing that no one has asked for. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class SafeChangesTest {
  private static final Topology LINE = Graphs.of("a-b b-c c-d");

  private InProcess server;
  private Api api;
  private volatile SimulatedAgents agents;
  private String net;

  @BeforeAll
  void start(@TempDir Path folder) {
    server =
        InProcess.supervisor(
            folder,
            (address, body, lane) -> agents.post(address, body, lane),
            "--reweave.agents.check-interval=200ms");
    api = server.api();
  }

  @AfterEach
  void forgetAgents() {
    if (net != null) {
      api.delete(net + "/intent");
      await().atMost(Duration.ofMinutes(1)).until(() -> api.delete(net).status() == 204);
      net = null;
    }
  }

  @AfterAll
  void stop() {
    server.close();
  }

  private void register(String links) {
    agents = new SimulatedAgents("net", Graphs.of(links), publicKey(), new Random(1));
    api.post("registrations", Records.write(agents.registration())).json(201);
    net = "overlays/net";
    api.post(net + "/sync").json(200);
  }

  private String publicKey() {
    return api.get("supervisor").json(200).get("publicKey").asString();
  }

  private JsonNode run(String path, String body) {
    return api.awaitState(
        "plans/" + api.post(path, body).json(201).get("id").asString(), "COMPLETED");
  }

  private void awaitIntent(String overlay, String state, Predicate<Topology> links) {
    await()
        .atMost(Duration.ofMinutes(1))
        .untilAsserted(
            () -> {
              assertThat(api.get("overlays/" + overlay + "/intent").text()).contains(state);
              assertThat(api.topology(overlay)).matches(links);
            });
  }

  @Test
  void agentsGetLivePlansDrainsAndReverts() {
    register("a-b b-c c-d");
    assertThat(run(net + "/plans?execute=true", "{'shape':'star'}").get("strategy").asString())
        .isEqualTo("LIVE");
    JsonNode best = run(net + "/plans?execute=true&strategy=best", "{'shape':'ring'}");
    assertThat(
            run("plans/" + best.get("id").asString() + "/revert?execute=true", "")
                .get("strategy")
                .asString())
        .isEqualTo("LIVE");
    assertThat(run(net + "/plans?execute=true", "{'drain':'a'}").get("strategy").asString())
        .isEqualTo("LIVE");
    assertThat(
            api.post("overlays/" + api.create(LINE) + "/plans", "{'shape':'star'}")
                .json(201)
                .get("strategy")
                .asString())
        .isEqualTo("BEST");
  }

  @Test
  void withoutRoomForLivePlanNothingBreaksUnlessAsked() {
    register("a-b a-c a-d d-e");
    api.post(net + "/plans?maxDegree=3", "{'add':[['a','e']],'remove':[['a','d']]}")
        .problem(422, "DEGREE_LIMIT", "strategy=best");
    api.put(net + "/forbidden-links", "a d").json(200);
    String tree = "{'shape':'tree','degree':2}";
    api.put(net + "/intent?maxDegree=3", tree).json(200);
    awaitIntent("net", "strategy=best", Graphs.of("a-b a-c a-d d-e")::equals);
    api.put(net + "/intent?maxDegree=3&strategy=best", tree).json(200);
    awaitIntent("net", "SATISFIED", links -> !links.equals(Graphs.of("a-b a-c a-d d-e")));
  }

  @Test
  void keyIsRotatedBesideMembersOnlyByForce() {
    register("a-b");
    String key = publicKey();
    api.post("supervisor/rotate-key").problem(409, "INVALID_STATE", "force=true");
    assertThat(publicKey()).isEqualTo(key);
    assertThat(api.post("supervisor/rotate-key?force=true").json(200).get("publicKey").asString())
        .isNotEqualTo(key);
  }

  @Test
  void revertUndoesOnlyItsOwnPlan() {
    String overlay = api.create(LINE);
    String plans = "overlays/" + overlay + "/plans?execute=true";
    String neverRun = api.plan(overlay, Graphs.of("a-b a-c a-d"), "");
    api.post(neverRun + "/cancel");
    String first = "plans/" + run(plans, "{'add':[['a','c']]}").get("id").asString();
    run(plans, "{'add':[['a','d']]}");
    for (String plan : List.of(neverRun, first)) {
      api.post(plan + "/revert?execute=true").problem(409, "STALE_PLAN", "force=true");
    }
    assertThat(api.topology(overlay)).isEqualTo(Graphs.of("a-b b-c c-d a-c a-d"));
    run(first + "/revert?execute=true&force=true", "");
    assertThat(api.topology(overlay)).isEqualTo(LINE);
    api.delete(first).problem(409, "INVALID_STATE", "");
  }

  @Test
  void repeatedParameterIsRefusedAndRepeatedLinkAddsNothing() {
    String overlay = api.create(LINE);
    api.post("overlays/" + overlay + "/plans?execute=true&execute=false", "{'shape':'ring'}")
        .problem(400, "INVALID_REQUEST", "execute");
    api.get("overlays?limit=1&limit=2").problem(400, "INVALID_REQUEST", "limit");
    assertThat(
            run(
                    "overlays/" + overlay + "/plans?execute=true",
                    "{'add':[['b','a'],['a','c'],['c','a']]}")
                .get("warnings"))
        .isNotEmpty();
    assertThat(api.topology(overlay)).isEqualTo(Graphs.of("a-b b-c c-d a-c"));
  }

  @Test
  void confirmedDeletionSparesWhatWasNotShown() {
    api.post("overlays?name=shown", LINE).json(201);
    String digest = api.get("overlays/shown/inventory").json(200).get("digest").asString();
    api.delete("overlays/shown");
    api.post("overlays?name=shown", LINE).json(201);
    api.delete("overlays/shown?inventory=" + digest).problem(409, "STALE_PLAN", "another overlay");

    digest = api.get("overlays/shown/inventory").json(200).get("digest").asString();
    api.put("overlays/shown/forbidden-links", "a d").json(200);
    api.put("overlays/shown/round-trips", "a,b,5\nb,c,7").json(200);
    api.delete("overlays/shown?inventory=" + digest).problem(409, "STALE_PLAN", "has changed");
    JsonNode inventory = api.get("overlays/shown/inventory").json(200);
    assertThat(inventory.toString()).contains("\"forbiddenPairs\":1", "\"uploadedRoundTrips\":2");
    assertThat(
            api.delete("overlays/shown?inventory=" + inventory.get("digest").asString()).status())
        .isEqualTo(204);
  }

  @Test
  void pairsThatAreForbiddenAtOnceAreAllKept() {
    String path = "overlays/" + api.create(LINE) + "/forbidden-links";
    IntStream.range(0, 12)
        .mapToObj(
            pair ->
                CompletableFuture.runAsync(
                    () -> api.patch(path, "{'add':[['a','x" + pair + "']]}").json(200),
                    task -> new Thread(task).start()))
        .toList()
        .forEach(CompletableFuture::join);
    api.patch(path, "{'remove':[['x0','a']]}").json(200);
    assertThat(api.get(path).json(200).get("edges")).hasSize(11);
  }

  @Test
  void satisfiedIntentDropsPairThatIsNewlyForbidden() {
    String overlay = api.create(Graphs.of("a-b b-c c-d a-d"));
    api.put("overlays/" + overlay + "/intent", "{'shape':'ring'}").json(200);
    awaitIntent(overlay, "SATISFIED", links -> links.linkCount() == 4);
    api.patch("overlays/" + overlay + "/forbidden-links", "{'add':[['a','b']]}").json(200);
    awaitIntent(overlay, "SATISFIED", Graphs.of("a-c b-c b-d a-d")::equals);
  }

  @Test
  void drainedMemberAndItsLastNeighbourEachEndWithOneLink() {
    register("a-b b-c c-d d-e e-f a-f");
    api.put(net + "/intent", "{'shape':'ring'}").json(200);
    awaitIntent("net", "SATISFIED", links -> true);
    run(net + "/plans?execute=true", "{'drain':'a'}");
    awaitIntent("net", "SATISFIED", links -> links.degrees()[0] == 1);
    String last = api.get(net + "/links").json(200).at("/items/0/target").asString();
    run(net + "/plans?execute=true", "{'drain':'" + last + "'}");
    awaitIntent(
        "net",
        "SATISFIED",
        links -> links.degrees()[0] == 1 && links.degrees()[links.names().id(last)] == 1);
  }

  @Test
  void reportsDoNotCountOnSilentMembers() {
    register("a-b b-c c-d a-d");
    agents.sleep("b");
    api.post(net + "/sync").json(200);
    JsonNode report = api.get(net + "/resilience").json(200);
    assertThat(report.get("silent").toString()).isEqualTo("[\"b\"]");
    assertThat(report.get("cutNodes").toString()).isEqualTo("[\"d\"]");
    agents.sleep("d");
    api.post(net + "/sync").json(200);
    assertThat(api.get(net).json(200).at("/health/connected").asBoolean()).isFalse();
  }

  @Test
  void textIsReadAsItsCharsetSaysAndNeverGuessed() {
    byte[] table = "Киев,Минск\nМинск,Рига\n".getBytes(Charset.forName("windows-1251"));
    api.send("POST", "overlays?name=coded", table).problem(400, "MALFORMED_TOPOLOGY", "charset");
    api.send("POST", "overlays?name=coded&charset=windows-1251", table).json(201);
    assertThat(api.topology("coded").names().asList())
        .containsExactlyInAnyOrder("Киев", "Минск", "Рига");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"a\u2028b", "a\u2029b", "a\u0085b", "a;b", "a%b", "a\\b", "a//b", "a?b#c", "..a"})
  void nameThatIsAcceptedWorksInPath(String name) {
    Api.Reply made =
        api.send(
            "POST",
            "overlays?generateName=true&name=odd",
            Api.JSON.writeValueAsBytes(Map.of("edges", List.of(List.of(name, "z")))));
    if (made.status() == 201) {
      api.send(
              "POST",
              "overlays/"
                  + made.json(201).get("name").asString()
                  + "/nodes/"
                  + java.net.URLEncoder.encode(name, UTF_8)
                  + "/validate",
              Api.JSON.writeValueAsBytes(Map.of("type", "FUSION", "actor", name, "peer", "z")))
          .json(200);
    } else {
      made.problem(400, "MALFORMED_TOPOLOGY", "control");
    }
  }
}
