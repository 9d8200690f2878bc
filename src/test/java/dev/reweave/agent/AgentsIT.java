package dev.reweave.agent;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reweave.AgentFleet;
import dev.reweave.Api;
import dev.reweave.Graphs;
import dev.reweave.JarProcess;
import dev.reweave.protocol.Envelopes;
import dev.reweave.topology.Links;
import dev.reweave.topology.Topology;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Iterator;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** Real agents over HTTP on loopback. Each test starts from whatever topology the last one left. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class AgentsIT {
  private final Random random = new Random(3);
  private Path folder;
  private JarProcess supervisor;
  private AgentFleet fleet;
  private Api api;

  @BeforeAll
  void start(@TempDir Path scratch) throws Exception {
    folder = scratch;
    supervisor = JarProcess.supervisor(folder, "--reweave.agents.patience=20s").start();
    api = supervisor.api;
    fleet =
        new AgentFleet(
            folder, api, "live", Graphs.of("n0>n1 n1>n2 n2>n3"), "--reweave.node.max-links=12");
    fleet.start();
  }

  @AfterAll
  void stop() {
    Stream.ofNullable(fleet).forEach(AgentFleet::close);
    supervisor.close();
  }

  @Test
  void rewiresThroughKillsPauseAndResume() {
    Topology target = Graphs.connected(random, 4, 9, true);
    String plan = api.plan("live", target, "execute=true&stepsPerSecond=2");
    api.awaitApplied(plan, 1);
    api.post(plan + "/pause").json(200);
    int applied = api.awaitState(plan, "PAUSED").at("/progress/applied").asInt();
    fleet.assertHolds(api.topology("live"));
    api.post(plan + "/execute").json(202);
    api.awaitApplied(plan, applied + 1);
    fleet.agents.get("n1").kill();
    supervisor.kill();
    assertThat(fleet.agents.get("n2").api.get("/node/v1/links").json(200).get("links"))
        .isNotEmpty();
    fleet.agents.get("n1").start();
    supervisor.start();
    api.post(plan + "/execute?stepsPerSecond=1000").json(202);
    api.awaitState(plan, "COMPLETED");
    fleet.assertHolds(target);
    assertThat(api.topology("live")).isEqualTo(target);
  }

  @Test
  @Tag("slow")
  void unreachableNodeIsShownThenFailsThePlan() {
    Topology source = api.topology("live");
    Topology target = source.changed(new long[] {Links.of(0, 3)}, new long[0]);
    fleet.agents.get("n3").kill();
    String plan = api.plan("live", target, "execute=true");
    assertThat(
            api.awaitPlan(plan, now -> !now.get("waitingFor").isNull())
                .at("/waitingFor/node")
                .asString())
        .isEqualTo("n3");
    JsonNode failed = api.awaitState(plan, "FAILED");
    assertThat(failed.at("/failure/code").asString()).isEqualTo("NODE_UNREACHABLE");
    assertThat(failed.at("/failure/node").asString()).isEqualTo("n3");
    assertThat(api.get("overlays/live/nodes").json(200).findValuesAsString("reachable"))
        .containsExactly("true", "true", "true", "false");
    assertThat(Graphs.isConnected(api.topology("live"))).isTrue();
    fleet.agents.get("n3").start();
    api.awaitState(api.plan("live", target, "execute=true"), "COMPLETED");
    fleet.assertHolds(target);
  }

  @Test
  void agentsRefuseHostileOrdersAndPlansKeepToTheirLimits() throws IOException {
    api.awaitState(api.plan("live", Graphs.of("n0>n1 n1>n2 n2>n3"), "execute=true"), "COMPLETED");
    String sybil = "{'type':'INTRODUCTION','actor':'n0','peer':'n1','subject':'sybil'}";
    assertThat(
            api.post("overlays/live/nodes/n0/validate", sybil).json(200).get("reason").asString())
        .isEqualTo("UNKNOWN_REFERENCE");
    api.post("overlays/live/primitives", sybil).problem(422, "PRIMITIVE_REJECTED", "sybil");
    api.post("overlays/live/primitives", "{'type':'REVERSAL','actor':'n0','peer':'n1'}").json(200);
    assertThat(api.topology("live")).isEqualTo(Graphs.of("n1>n0 n1>n2 n2>n3"));
    api.post("overlays/live/plans", Graphs.of("n0>n1 ".repeat(12) + "n1>n2 n2>n3"))
        .problem(422, "DEGREE_LIMIT", "max-links");

    Api agent = fleet.agents.get("n0").api;
    agent.post(Envelopes.PATH, "forged").problem(400, "INVALID_REQUEST", "no message");
    agent.post(Envelopes.PATH, "x".repeat(70_000)).problem(413, "TOO_LARGE", "bytes");
    assertThat(agent.get("/node/v1/status").json(200).get("rejections").propertyNames())
        .contains("UNKNOWN_REFERENCE", "MALFORMED", "TOO_LARGE");
    assertThat(
            PosixFilePermissions.toString(
                Files.getPosixFilePermissions(folder.resolve("live/n0/key"))))
        .isEqualTo("rw-------");
  }

  @Test
  void overlayRegisteredAgainIsCorrectedFromTheReports() throws Exception {
    Topology target = Graphs.of("n0>n1 n1>n2 n2>n3 n3>n0");
    api.awaitState(api.plan("live", target, "execute=true"), "COMPLETED");
    api.delete("overlays/live");
    assertThat(
            JarProcess.run(
                    folder,
                    "init",
                    "live.json",
                    "--name",
                    "live",
                    "--out",
                    "live",
                    "--supervisor",
                    api.url())
                .err())
        .contains("4 existing");
    assertThat(api.post("overlays/live/sync").json(200).at("/drift/linksGained").toString())
        .isEqualTo("[[\"n3\",\"n0\"]]");
    assertThat(api.topology("live")).isEqualTo(target);
  }

  @Test
  void applicationsFollowLinksAsEvents() throws Exception {
    URI events = URI.create(fleet.agents.get("n0").api.url() + "/node/v1/events");
    try (Stream<String> lines =
        HttpClient.newHttpClient()
            .send(HttpRequest.newBuilder(events).build(), HttpResponse.BodyHandlers.ofLines())
            .body()) {
      Iterator<String> data = lines.limit(200).filter(line -> line.startsWith("data:")).iterator();
      assertThat(data.next()).contains("ACTIVE").doesNotContain("PENDING");
      api.plan(
          "live",
          api.topology("live").changed(new long[] {Links.of(0, 1)}, new long[0]),
          "execute=true");
      assertThat(data.next()).contains("PENDING");
      api.awaitState(
          "plans/" + api.get("overlays/live/plans").json(200).at("/items/0/id").asString(),
          "COMPLETED");
    }
  }
}
