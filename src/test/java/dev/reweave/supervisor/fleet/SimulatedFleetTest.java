package dev.reweave.supervisor.fleet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.reweave.Api;
import dev.reweave.Graphs;
import dev.reweave.InProcess;
import dev.reweave.planner.Strategy;
import dev.reweave.protocol.Operator;
import dev.reweave.protocol.Records;
import dev.reweave.supervisor.overlay.Overlays;
import dev.reweave.topology.Topology;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.jdbc.core.simple.JdbcClient;
import tools.jackson.databind.JsonNode;

/** The whole supervisor, on agents that live in memory. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class SimulatedFleetTest {
  private static final Topology LINE = Graphs.of("a-b b-c c-d");
  private static final Topology STAR = Graphs.of("a-b a-c a-d");

  private volatile SimulatedAgents agents;
  private Path folder;
  private InProcess server;
  private Api api;

  @BeforeAll
  void start(@TempDir Path scratch) {
    folder = scratch;
    startSupervisor();
  }

  private void startSupervisor() {
    server =
        InProcess.supervisor(
            folder,
            (address, body, lane) -> agents.post(address, body, lane),
            "--reweave.agents.patience=5s",
            "--reweave.agents.check-interval=1h");
    api = server.api();
  }

  @BeforeEach
  void register() {
    api.delete("overlays/net");
    agents =
        new SimulatedAgents(
            "net",
            LINE,
            api.get("supervisor").json(200).get("publicKey").asString(),
            new Random(1));
    api.post("registrations", Records.write(agents.registration())).json(201);
    api.post("overlays/net/sync").json(200);
  }

  @AfterAll
  void stop() {
    server.close();
  }

  @Test
  void supervisorFromBackupPassesTheEpochThatNodesKnow() {
    agents.markEpoch(Instant.now().plus(Duration.ofDays(30)).toEpochMilli());
    api.awaitState(api.plan("net", STAR, "execute=true"), "COMPLETED");
    assertThat(agents.topology()).isEqualTo(STAR);
  }

  @Test
  void epochThatCannotBePassedIsNotCalledSilence() {
    agents.markEpoch(Long.MAX_VALUE);
    JsonNode failure =
        api.awaitState(api.plan("net", STAR, "execute=true"), "FAILED").get("failure");
    assertThat(failure.get("code").asString()).isEqualTo("EPOCH_BEHIND");
    assertThat(failure.get("detail").asString()).contains("rotate");
  }

  @Test
  void epochThatThisDatabaseHasPassedItselfCausesNoLeap() {
    Overlays overlays = server.context().getBean(Overlays.class);
    Fleets fleets = server.context().getBean(Fleets.class);
    long year = Duration.ofDays(365).toMillis();
    overlays.locked(
        overlays.named("net").id(),
        locked -> {
          long older = fleets.nextEpoch(locked, 0, 0);
          fleets.nextEpoch(locked, 0, 0);
          return assertThat(fleets.nextEpoch(locked, older, year)).isLessThan(older + year);
        });
  }

  @Test
  void barrierHoldsAcrossRestart() {
    String plan =
        api.plan("net", STAR, "strategy=live&execute=true&until=barrier&stepsPerSecond=0.001");
    api.awaitApplied(plan, 1);
    server.close();
    // The throttle lets each run take one step at once, and the second is the last before the
    // barrier.
    startSupervisor();
    api.awaitState(plan, "PAUSED");
    assertThat(agents.topology()).isEqualTo(Graphs.of("a-b b-c c-d a-c a-d"));
    api.post(plan + "/execute?stepsPerSecond=1000").json(202);
    api.awaitState(plan, "COMPLETED");
    assertThat(agents.topology()).isEqualTo(STAR);
  }

  @Test
  void plansGoRoundSilentMemberOrLeaveItsLinksForLater() {
    api.awaitState(api.plan("net", Graphs.of("a-b b-c c-d a-d"), "execute=true"), "COMPLETED");
    agents.sleep("b");
    JsonNode round =
        api.awaitState(
            api.plan("net", Graphs.of("a-b b-c c-d a-d a-c"), "execute=true"), "COMPLETED");
    assertThat(round.get("avoided").toString()).isEqualTo("[\"b\"]");
    JsonNode failed =
        api.awaitState(
            api.plan("net", Graphs.of("a-b b-c c-d a-d a-c b-d"), "execute=true"), "FAILED");
    assertThat(failed.get("warnings").toString()).contains("'b'", "will wait");
    assertThat(failed.at("/failure/detail").asString()).contains("partial=true");
    JsonNode partial =
        api.awaitState(api.plan("net", STAR, "execute=true&partial=true"), "COMPLETED");
    assertThat(partial.at("/deferred/excess").asInt()).isEqualTo(1);
    assertThat(api.topology("net")).isEqualTo(Graphs.of("a-b a-c a-d b-c"));
  }

  @Test
  void runningPlanFollowsNeighboursThatBothMove() {
    String plan =
        api.plan("net", Graphs.of("a-b b-c c-d a-c b-d a-d"), "execute=true&stepsPerSecond=0.001");
    api.awaitApplied(plan, 1);
    agents.move("b", "c");
    api.post(plan + "/execute?stepsPerSecond=1000").json(202);
    await().until(() -> api.get(plan).json(200).hasNonNull("waitingFor"));
    assertThat(api.post("overlays/net/sync").json(200).get("unreachable")).isEmpty();
    api.awaitState(plan, "COMPLETED");
    assertThat(api.get("overlays/net/nodes").json(200).findValuesAsString("address"))
        .contains(agents.addressOf("b"), agents.addressOf("c"));
  }

  @Test
  void leafThatMovedWithItsNeighbourIsFoundOnceRegisteredAgain() {
    agents.move("a", "b");
    assertThat(api.post("overlays/net/sync").json(200).get("unreachable").toString())
        .isEqualTo("[\"a\"]");
    api.post("registrations", Records.write(agents.registrationOf("a"))).json(201);
    api.awaitState(api.plan("net", STAR, "execute=true"), "COMPLETED");
    assertThat(agents.topology()).isEqualTo(STAR);
  }

  @Test
  void registeredAddressIsKeptOnlyIfTheNodeAnswersThere() {
    String stale = Records.write(agents.registrationOf("a"));
    agents.move("a", "b");
    api.post("registrations", Records.write(agents.registrationOf("a"))).json(201);
    api.post("registrations", stale).json(201);
    assertThat(api.get("overlays/net/nodes").json(200).at("/items/0/address").asString())
        .isEqualTo(agents.addressOf("a"));
  }

  @Test
  void checkWritesOnlyTheMembersThatChanged() {
    JdbcClient database = InProcess.databaseIn(folder);
    database.sql("UPDATE members SET last_seen = 1").update();
    Instant checked =
        Instant.parse(api.post("overlays/net/sync").json(200).get("checkedAt").asString());
    agents.sleep("d");
    Instant again =
        Instant.parse(api.post("overlays/net/sync").json(200).get("checkedAt").asString());
    assertThat(
            database.sql("SELECT name FROM members WHERE last_seen > 1").query(String.class).list())
        .containsExactly("d");
    assertThat(api.get("overlays/net/nodes").json(200).findValuesAsString("lastSeen"))
        .map(text -> Instant.parse(text).toEpochMilli())
        .containsExactly(
            again.toEpochMilli(),
            again.toEpochMilli(),
            again.toEpochMilli(),
            checked.toEpochMilli());
  }

  @Test
  void splitShowsInHealthAndMetrics() {
    agents.sleep("b");
    for (String neighbour : List.of("a", "c")) {
      agents.operate(neighbour, operator -> operator.evict(SimulatedAgents.key("b").publicKey()));
    }
    api.post("overlays/net/sync").json(200);
    assertThat(api.get("overlays/net").json(200).get("health").toString())
        .contains("\"healthy\":false", "\"connected\":false");
    assertThat(api.get("overlays/net/resilience").json(200).get("diameter").isNull()).isTrue();
    await()
        .untilAsserted(
            () ->
                assertThat(api.get("/actuator/prometheus").text())
                    .contains("reweave_overlay_connected{overlay=\"net\"} 0.0"));
  }

  @Test
  void joinDuringPlanIsNoSplit() {
    String plan = api.plan("net", STAR, "execute=true&stepsPerSecond=0.001");
    api.awaitApplied(plan, 1);
    await()
        .untilAsserted(
            () ->
                assertThat(api.get("/actuator/prometheus").text())
                    .contains("reweave_plan_waiting_seconds{overlay=\"net\"} 0.0"));
    agents.join("e", "d");
    assertThat(api.post("overlays/net/sync").json(200).get("connected").asBoolean()).isTrue();
    api.post(plan + "/execute?stepsPerSecond=1000").json(202);
    api.awaitState(plan, "COMPLETED");
    assertThat(api.topology("net")).isEqualTo(Graphs.of("a-b a-c a-d d-e"));
  }

  @Test
  void noPlanStartsBesidePostedStep() {
    String ready = api.plan("net", STAR, "");
    agents.sleep("d");
    CompletableFuture<Api.Reply> posted =
        CompletableFuture.supplyAsync(
            () ->
                api.post(
                    "overlays/net/primitives",
                    "{'type':'DELEGATION','actor':'c','peer':'b','subject':'d'}"));
    await().until(() -> agents.stepsInFlight() > 0);
    api.post(ready + "/execute").problem(409, "PLAN_RUNNING", "posted step");
    String eager =
        "plans/"
            + api.post("overlays/net/plans?execute=true&waitSeconds=1", STAR)
                .json(202)
                .get("id")
                .asString();
    agents.wake("d");
    posted.join().json(200);
    api.awaitState(eager, "STALE");
    assertThat(api.topology("net"))
        .isEqualTo(agents.topology())
        .isEqualTo(Graphs.of("a-b b-c b-d"));
  }

  @Test
  void whatAgentAnswersInsteadOfReportIsShown() {
    agents.refuse("c", 503, "{\"detail\": \"The node's folder has gone.\"}");
    assertThat(api.post("overlays/net/sync").json(200).get("warnings").toString())
        .contains("'c' gives no report", "folder has gone");
    JsonNode failure =
        api.awaitState(api.plan("net", STAR, "execute=true"), "FAILED").get("failure");
    assertThat(failure.get("node").asString()).isEqualTo("c");
    assertThat(failure.get("detail").asString()).contains("folder has gone");
  }

  @Test
  void outboundOnlyMembersAreRewiredByEveryStrategyAndNeverLinked() {
    agents.joinOutboundOnly("x", "a");
    agents.joinOutboundOnly("y", "a");
    agents.greet();
    api.post("overlays/net/plans", "{'add':[['x','y']]}")
        .problem(422, "UNLINKABLE", "both outbound-only");
    assertThat(api.get("overlays/net/nodes").json(200).findValuesAsString("reach"))
        .containsExactly("RELAY", "RELAY", "RELAY", "RELAY", "OUTBOUND_ONLY", "OUTBOUND_ONLY");
    List<Topology> targets =
        List.of(Graphs.of("a-x x-b b-y y-c c-d"), Graphs.of("y-d d-a a-c c-x x-b"));
    for (Strategy strategy : Strategy.values()) {
      Topology target = targets.get(strategy.ordinal() % 2);
      api.awaitState(
          api.plan(
              "net", target, "execute=true&strategy=" + strategy.name().toLowerCase(Locale.ROOT)),
          "COMPLETED");
      assertThat(agents.topology()).as(strategy.name()).isEqualTo(target);
    }
  }

  @Test
  void outboundOnlyMemberIsReachedThroughAnyNeighbourThatAnswers() {
    agents.joinOutboundOnly("x", "a");
    agents.greet();
    api.awaitState(api.plan("net", Graphs.of("a-b b-c c-d a-x d-x"), "execute=true"), "COMPLETED");
    agents.sleep("a");
    assertThat(unreachable()).isEqualTo("[\"a\"]");
    agents.sleep("d");
    assertThat(unreachable()).isEqualTo("[\"a\",\"d\",\"x\"]");
    agents.wake("a");
    agents.wake("d");
    agents.move("d");
    agents.sleep("x");
    assertThat(unreachable()).isEqualTo("[\"x\"]");
    assertThat(api.get("overlays/net/sync").json(200).get("warnings")).isEmpty();
  }

  @Test
  void relayIsDrainedOfItsOutboundOnlyMembersWhichLeaveOrAreEvicted() {
    agents.joinOutboundOnly("x", "d");
    agents.joinOutboundOnly("y", "d");
    agents.greet();
    String drain =
        api.post("overlays/net/plans?execute=true&waitSeconds=60", "{'drain':'d'}")
            .json(201)
            .get("id")
            .asString();
    api.awaitState("plans/" + drain, "COMPLETED");
    assertThat(agents.topology()).isEqualTo(Graphs.of("a-b b-c c-d c-x c-y"));
    agents.operate("x", Operator::leave);
    agents.sleep("y");
    agents.operate("c", operator -> operator.evict(SimulatedAgents.key("y").publicKey()));
    assertThat(unreachable()).isEqualTo("[]");
    assertThat(api.topology("net")).isEqualTo(LINE);
  }

  private String unreachable() {
    return api.post("overlays/net/sync").json(200).get("unreachable").toString();
  }
}
