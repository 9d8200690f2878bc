package dev.reweave.supervisor.fleet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.reweave.Api;
import dev.reweave.Graphs;
import dev.reweave.InProcess;
import dev.reweave.protocol.Records;
import dev.reweave.protocol.SigningKey;
import dev.reweave.protocol.trust.Authorities;
import dev.reweave.protocol.trust.Policy;
import dev.reweave.protocol.trust.Statement;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** What the supervisor does about policies and authorities, on agents that live in memory. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class FleetTrustTest {
  private static final SigningKey AUTHORITY = SimulatedAgents.key("authority");
  private static final Authorities ONE = new Authorities(List.of(AUTHORITY.publicKey()), 1, 1);

  private volatile SimulatedAgents agents;
  private InProcess server;
  private Api api;

  @BeforeAll
  void start(@TempDir Path folder) {
    server =
        InProcess.supervisor(
            folder,
            (address, body, lane) -> agents.post(address, body, lane),
            "--reweave.agents.check-interval=1h");
    api = server.api();
  }

  @AfterAll
  void stop() {
    server.close();
  }

  private void register(String links) {
    api.delete("overlays/net");
    agents =
        new SimulatedAgents(
            "net",
            Graphs.of(links),
            api.get("supervisor").json(200).get("publicKey").asString(),
            new Random(1));
    api.post("registrations", Records.write(agents.registration())).json(201);
    api.post("overlays/net/sync").json(200);
  }

  private void admit(String... names) {
    for (String name : names) {
      agents.trust(name, Policy.NONE, ONE);
      present(name, new Statement.Admission(name, SimulatedAgents.key(name).publicKey()));
    }
  }

  private void present(String name, Statement statement) {
    agents.operate(
        name, operator -> operator.present(List.of(AUTHORITY.certify(statement, "net"))));
  }

  @Test
  void revocationIsCarriedPastNodeThatWillNotPassItOn() {
    register("a-r r-b b-c a-lax lax-c");
    admit("a", "b", "c");
    present("a", new Statement.Revocation("r", SimulatedAgents.key("r").publicKey()));
    await()
        .untilAsserted(
            () -> {
              assertThat(api.post("overlays/net/sync").json(200).get("connected").asBoolean())
                  .isTrue();
              assertThat(api.topology("net")).isEqualTo(Graphs.of("b-c a-lax lax-c"));
            });
  }

  @Test
  void plansAndIntentGoRoundMemberThatOthersWouldRefuse() {
    register("a-b b-c c-d d-e a-x x-e");
    admit("a", "b", "c", "d", "e");
    JsonNode round =
        api.awaitState(
            api.plan("net", Graphs.of("a-b b-c c-d d-e a-x x-e a-e"), "execute=true"), "COMPLETED");
    assertThat(round.get("avoided").toString()).isEqualTo("[\"x\"]");
    assertThat(round.get("warnings").toString()).contains("admissions are lacking");
    api.post("overlays/net/plans", "{'add':[['x','c']]}").problem(422, "NOT_ADMITTED", "'x'");

    api.put("overlays/net/intent", "{'shape':'mesh'}").json(200);
    awaitIntent("avoids 'x'");
    assertThat(agents.topology().linkCount()).isEqualTo(12);
    admit("x");
    api.post("overlays/net/sync").json(200);
    awaitIntent("All members form the shape");
    assertThat(agents.topology().linkCount()).isEqualTo(15);
  }

  @Test
  void memberWithAuthoritiesOfItsOwnShutsOnlyItselfOut() {
    register("a-b b-c c-d d-x");
    agents.trust("x", Policy.NONE, ONE);
    assertThat(
            api.post("overlays/net/plans?partial=true", "{'shape':'mesh'}")
                .json(201)
                .get("avoided")
                .toString())
        .isEqualTo("[\"x\"]");
  }

  @Test
  void shapeSaysWhatPoliciesAddAndIntentRests() {
    register("a-b b-c c-d d-e e-a");
    agents.trust("b", new Policy(List.of("c"), 0), null);
    agents.trust("e", new Policy(List.of(), 2), null);
    assertThat(
            api.post("overlays/net/plans", "{'shape':'star','hubs':['a']}")
                .json(201)
                .get("warnings")
                .toString())
        .contains("policies keep 2 links");
    api.put("overlays/net/intent", "{'shape':'star','hubs':['a']}").json(200);
    awaitIntent("All members form the shape");
    assertThat(agents.topology()).isEqualTo(Graphs.of("a-b a-c a-d a-e b-c d-e"));
    agents.trust("b", Policy.NONE, null);
    api.post("overlays/net/sync").json(200);
    await()
        .untilAsserted(
            () -> assertThat(api.topology("net")).isEqualTo(Graphs.of("a-b a-c a-d a-e d-e")));
    awaitIntent("All members form the shape");
  }

  private void awaitIntent(String detail) {
    await()
        .atMost(Duration.ofMinutes(1))
        .untilAsserted(
            () -> assertThat(api.get("overlays/net/intent").text()).contains("SATISFIED", detail));
  }
}
