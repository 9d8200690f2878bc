package dev.reweave.supervisor.links;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.reweave.Api;
import dev.reweave.Graphs;
import dev.reweave.InProcess;
import dev.reweave.agent.HostedNodes;
import dev.reweave.topology.Components;
import dev.reweave.topology.Topology;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** Real nodes whose links fail, under a real supervisor. */
class LinkHealthTest {
  private static final String OVERLAY = "overlays/" + HostedNodes.OVERLAY;
  private static final Topology RING = Graphs.of("a-b b-c c-d d-e e-f a-f");

  @TempDir static Path data;
  private static InProcess supervisor;
  private static Api api;
  private HostedNodes nodes;

  @BeforeAll
  static void startSupervisor() {
    supervisor = InProcess.supervisor(data, "--reweave.agents.check-interval=300ms");
    api = supervisor.api();
  }

  @AfterAll
  static void stopSupervisor() {
    supervisor.close();
  }

  @BeforeEach
  void startNodes(@TempDir Path folder) throws Exception {
    nodes =
        new HostedNodes(
            folder,
            RING,
            api.get("supervisor").json(200).get("publicKey").asString(),
            (one, other) -> Duration.ZERO,
            Map.of("reweave.node.check-interval", "250ms"));
    api.send("POST", "registrations", Api.JSON.writeValueAsBytes(nodes.registration())).json(201);
    eventually().until(() -> linksThatAre("WORKING").size() == 6);
  }

  @AfterEach
  void stopNodes() throws Exception {
    api.delete(OVERLAY + "/intent");
    eventually().until(() -> api.delete(OVERLAY).status() == 204);
    nodes.close();
  }

  private static ConditionFactory eventually() {
    return await().atMost(Duration.ofMinutes(2));
  }

  private static List<JsonNode> linksThatAre(String health) {
    return api.get(OVERLAY + "/links")
        .json(200)
        .get("items")
        .valueStream()
        .filter(link -> link.get("health").asString().equals(health))
        .toList();
  }

  private void kill(String... pairs) {
    Stream.of(pairs).forEach(pair -> nodes.dead.add(Set.of(pair.split("-"))));
    eventually().until(() -> linksThatAre("FAILING").size() == pairs.length);
  }

  private static String run(String target) {
    return "plans/"
        + api.post(OVERLAY + "/plans?strategy=live&execute=true", target)
            .json(201)
            .get("id")
            .asString();
  }

  private void awaitRingWithout(String... pairs) {
    long[] unwanted = Graphs.of(String.join(" ", pairs)).on(RING.names()).links();
    eventually()
        .untilAsserted(
            () -> {
              assertThat(api.get(OVERLAY + "/intent").json(200).toString()).contains("SATISFIED");
              Topology working = nodes.topology().changed(new long[0], unwanted);
              assertThat(working.degrees()).containsOnly(2);
              assertThat(new Components(working).count()).isOne();
            });
  }

  @Test
  void failingLinkIsShownAndNothingReliesOnIt() {
    assertThat(linksThatAre("WORKING").get(0).get("roundTripMillis").asDouble()).isEqualTo(7);
    kill("a-b");

    assertThat(linksThatAre("FAILING").get(0).toString())
        .contains("\"source\":\"a\",\"target\":\"b\"", "<no reply>", "\"since\":\"20");
    assertThat(api.get(OVERLAY).json(200).get("health").toString())
        .contains("\"healthy\":false", "\"failingLinks\":1");
    assertThat(api.get(OVERLAY + "/resilience").json(200).get("cutNodeCount").asInt()).isEqualTo(4);
    assertThat(
            api.post(OVERLAY + "/plans", "{'remove':[['d','e']]}")
                .problem(422, "LINK_FAILING", "only by the link")
                .get("nodes")
                .toString())
        .isEqualTo("[\"a\",\"b\"]");
    assertThat(
            api.post(
                    OVERLAY + "/primitives",
                    "{'type':'DELEGATION','actor':'a','peer':'b','subject':'f'}")
                .problem(422, "PRIMITIVE_REJECTED", "is failing")
                .at("/verdict/reason")
                .asString())
        .isEqualTo("LINK_FAILING");
    eventually()
        .until(
            () ->
                api.get("/actuator/prometheus")
                    .text()
                    .contains(
                        "reweave_link_failing_seconds{overlay=\"bench\",source=\"a\",target=\"b\"}"));
    assertThat(nodes.topology()).isEqualTo(RING);

    nodes.dead.clear();
    eventually().until(() -> api.get(OVERLAY).json(200).at("/health/healthy").asBoolean());
    assertThat(api.get(OVERLAY + "/failed-pairs").json(200).get("items")).isEmpty();
  }

  @Test
  void livePlanPausesAtItsBarrierAndReportsRetiringFaults() {
    kill("a-b");
    nodes.retiringFails = true;

    String plan = run("{'add':[['a','c']],'remove':[['d','e']]}");
    JsonNode paused = api.awaitState(plan, "PAUSED");
    assertThat(paused.at("/progress/applied")).isEqualTo(paused.get("barrier"));
    assertThat(paused.get("warnings").toString()).contains("between 'a' and 'b' is failing");

    nodes.dead.clear();
    eventually().until(() -> linksThatAre("FAILING").isEmpty());
    api.post(plan + "/execute").json(202);
    assertThat(api.awaitState(plan, "COMPLETED").get("warnings").toString())
        .contains("the retiring hook of", "routes remain");
  }

  @Test
  @Tag("slow")
  void newLinkThatDoesNotComeUpIsNamedAndAvoided() {
    nodes.dead.add(Set.of("a", "c"));

    JsonNode failed = api.awaitState(run("{'add':[['a','c']]}"), "FAILED");

    assertThat(failed.at("/failure/detail").asString())
        .containsPattern("could not link '[ac]' and '[ac]'")
        .contains("<no reply>");
    assertThat(api.get(OVERLAY + "/failed-pairs").json(200).at("/items/0").toString())
        .contains("\"source\":\"a\",\"target\":\"c\",\"failures\":1");
    assertThat(api.post(OVERLAY + "/diff", "{'shape':'mesh'}").json(200).get("warnings").toString())
        .contains("has failed lately");
    api.delete(OVERLAY + "/failed-pairs");
    assertThat(api.post(OVERLAY + "/diff", "{'shape':'mesh'}").json(200).get("warnings")).isEmpty();
  }

  @Test
  void intentRepairsWorkingLinksThatAreSplit() {
    kill("a-b", "d-e");

    api.put(OVERLAY + "/intent?graceSeconds=1", "{'shape':'ring'}").json(200);

    awaitRingWithout("a-b", "d-e");
    eventually().until(() -> linksThatAre("FAILING").isEmpty());
  }

  @Test
  void intentRestoresItsShapeBesideLinkWhoseAgentsCannotTalk() {
    nodes.blocked.add(Set.of("a", "b"));
    eventually().until(() -> linksThatAre("FAILING").toString().contains("\"severed\":true"));

    api.put(OVERLAY + "/intent?graceSeconds=1", "{'shape':'ring'}").json(200);

    awaitRingWithout("a-b");
    assertThat(nodes.topology().linkCount()).isEqualTo(7);
    nodes.blocked.clear();
    eventually().until(() -> nodes.topology().linkCount() == 6);
  }

  @Test
  @Tag("slow")
  void intentRoutesAroundPairThatFirewallKeepsApart() {
    api.awaitState(run("{'remove':[['a','f']]}"), "COMPLETED");
    nodes.blocked.add(Set.of("a", "f"));

    api.put(OVERLAY + "/intent?graceSeconds=1", "{'shape':'ring'}").json(200);

    awaitRingWithout("a-f");
    assertThat(api.get(OVERLAY + "/failed-pairs").json(200).at("/items/0/message").asString())
        .contains("not each other");
  }
}
