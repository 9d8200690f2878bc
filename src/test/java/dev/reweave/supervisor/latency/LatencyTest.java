package dev.reweave.supervisor.latency;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.reweave.Api;
import dev.reweave.Graphs;
import dev.reweave.InProcess;
import dev.reweave.agent.HostedNodes;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Round trips and the fastest shape, under a real supervisor. */
class LatencyTest {
  @TempDir static Path data;
  private static InProcess supervisor;
  private static Api api;

  @BeforeAll
  static void start() {
    supervisor = InProcess.supervisor(data, "--reweave.agents.check-interval=300ms");
    api = supervisor.api();
  }

  @AfterAll
  static void stop() {
    supervisor.close();
  }

  @Test
  void uploadGivesLatencyUntilItIsDeleted() {
    String overlay = "overlays/" + api.create(Graphs.of("a-b b-c"));
    api.post(overlay + "/plans", "{'shape':'fastest'}")
        .problem(422, "ROUND_TRIPS_UNKNOWN", "'a', 'b', 'c'");
    assertThat(
            api.put(overlay + "/round-trips", "a,b,10\nb,c,20\nc,a,12\na,z,5").json(200).toString())
        .contains("\"pairCount\":4", "no node 'z'");
    api.put(overlay + "/round-trips", "a,b,-3").problem(400, "MALFORMED_TOPOLOGY", "Line 1");

    assertThat(api.get(overlay + "/latency").json(200).toString())
        .contains(
            "\"meanMillis\":20.333,\"worstMillis\":31.0,\"fullMeshMillis\":14.0,\"unknownPairs\":0");
    assertThat(api.get(overlay + "/round-trips?offset=1&limit=1").json(200).toString())
        .contains(
            "[{\"source\":\"a\",\"target\":\"c\",\"millis\":12.0,\"origin\":\"UPLOADED\"}]",
            "\"total\":4");
    assertThat(api.get(overlay + "/links").json(200).at("/items/1/roundTripMillis").asInt())
        .isEqualTo(20);
    assertThat(
            api.post(overlay + "/plans", "{'shape':'fastest'}").json(201).get("latency").toString())
        .isEqualTo("{\"beforeMillis\":20.333,\"afterMillis\":14.0}");

    api.delete(overlay + "/round-trips");
    assertThat(api.get(overlay + "/latency").json(200).toString())
        .contains("\"meanMillis\":null", "\"unknownPairs\":3");
    assertThat(api.post(overlay + "/plans", "{'shape':'ring'}").json(201).get("latency").isNull())
        .isTrue();
  }

  @Test
  @Tag("slow")
  void agentsInLineMeasureEveryPairAndIntentUsesThem(@TempDir Path folder) throws Exception {
    String overlay = "overlays/" + HostedNodes.OVERLAY;
    try (HostedNodes nodes =
        new HostedNodes(
            folder,
            Graphs.of("a-b b-c c-d d-e"),
            api.get("supervisor").json(200).get("publicKey").asString(),
            (one, other) -> Duration.ofMillis((one + other).matches("ae|ea") ? 300 : 20),
            Map.of("reweave.node.measure", "true"))) {
      api.send("POST", "registrations", Api.JSON.writeValueAsBytes(nodes.registration())).json(201);
      ConditionFactory eventually = await().atMost(Duration.ofMinutes(2));
      eventually.until(
          () -> api.get(overlay + "/round-trips").json(200).get("total").asInt() == 10);
      assertThat(api.get(overlay + "/round-trips").json(200).at("/items/3/millis").asInt())
          .isGreaterThanOrEqualTo(300);

      api.put(overlay + "/intent?graceSeconds=1", "{'shape':'fastest','degree':3}").json(200);

      eventually.until(
          () ->
              api.get(overlay + "/intent").text().contains("SATISFIED")
                  && nodes.topology().linkCount() > 4);
      assertThat(nodes.topology().count(0, 4)).isZero();
      api.delete(overlay + "/intent");
    }
  }
}
