package dev.reweave.supervisor;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reweave.Api;
import dev.reweave.Graphs;
import dev.reweave.topology.Topology;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/** The journeys with live plans and with nodes that cannot take part. */
interface LivePlanJourneys {
  Api api();

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  default void livePlanHoldsAtItsBarrierAndItsRevertIsLive(boolean directed) {
    Topology source = Graphs.rings(40, 1, directed, 1);
    Topology target = Graphs.rings(40, 1, directed, 2);
    String overlay = api().create(source);
    String plan = api().plan(overlay, target, "strategy=live");
    api().post(plan + "/execute?until=barrier&stepsPerSecond=1").json(202);
    api().post(plan + "/pause").json(200);
    api().post(plan + "/execute?stepsPerSecond=100000").json(202);
    JsonNode held = api().awaitState(plan, "PAUSED");
    assertThat(held.at("/progress/applied")).isEqualTo(held.get("barrier"));
    assertThat(source.minus(api().topology(overlay))).isEmpty();
    assertThat(target.minus(api().topology(overlay))).isEmpty();
    assertThat(api().post(plan + "/execute?until=barrier").json(202).get("state").asString())
        .isEqualTo("PAUSED");
    api().post(plan + "/execute?stepsPerSecond=1").json(202);
    api().post(plan + "/execute?until=barrier").problem(409, "INVALID_STATE", "passed");
    api().post(plan + "/execute?stepsPerSecond=100000").json(202);
    api().awaitState(plan, "COMPLETED");
    assertThat(api().topology(overlay)).isEqualTo(target);
    assertThat(api().post(plan + "/revert").json(201).get("strategy").asString()).isEqualTo("LIVE");
    JsonNode shortest = api().post(plan + "/revert?strategy=best").json(201);
    assertThat(shortest.get("barrier").isNull()).isTrue();
    assertThat(shortest.get("makeBeforeBreak").asBoolean()).isFalse();
    api()
        .post("plans/" + shortest.get("id").asString() + "/execute?until=barrier")
        .problem(409, "INVALID_STATE", "strategy=live");
  }

  @ParameterizedTest
  @CsvSource({"a-b b-c a-c, 0", "a-b b-c a-c a-c a-c, 1"})
  default void planWithOneHalfEmptyStillPausesAtItsBarrier(String target, int barrier) {
    String plan =
        api()
            .plan(
                api().create(Graphs.of("a-b b-c a-c a-c")),
                Graphs.of(target),
                "strategy=live&execute=true&until=barrier");
    assertThat(api().awaitState(plan, "PAUSED").at("/progress/applied").asInt()).isEqualTo(barrier);
    api().post(plan + "/execute").json(202);
    api().awaitState(plan, "COMPLETED");
  }

  @Test
  default void avoidedNodeIsRefusedOrItsLinksAreDeferred() {
    String overlay = api().create(Graphs.of("a-b b-c c-x,y"));
    String plans = "overlays/" + overlay + "/plans?avoid=x,y";
    Topology wanted = Graphs.of("a-c b-c a-x,y");
    assertThat(
            api()
                .post(plans, wanted)
                .problem(422, "NODE_UNAVAILABLE", "partial=true")
                .get("nodes")
                .toString())
        .isEqualTo("[\"x,y\"]");
    JsonNode plan = api().post(plans + "&partial=true&execute=true", wanted).json(201);
    assertThat(plan.get("deferred").toString()).isEqualTo("{\"missing\":1,\"excess\":1}");
    assertThat(plan.get("warnings").toString()).contains("may survive fewer failures");
    api().awaitState("plans/" + plan.get("id").asString(), "COMPLETED");
    assertThat(api().topology(overlay)).isEqualTo(Graphs.of("a-c b-c c-x,y"));
  }

  @Test
  default void revertOfLivePlanKeepsItsLimitAndSparesItsAvoidedNodes() {
    String overlay = api().create(Graphs.of("a-b b-c c-d d-z z-a"));
    String plan =
        api()
            .plan(
                overlay,
                Graphs.of("a-b b-c c-d d-z z-a a-d"),
                "strategy=live&avoid=z&maxDegree=5&execute=true");
    api().awaitState(plan, "COMPLETED");
    JsonNode revert = api().post(plan + "/revert").json(201);
    assertThat(revert.get("maxDegree").asInt()).isEqualTo(5);
    assertThat(revert.get("avoided").toString()).isEqualTo("[\"z\"]");
    assertThat(revert.get("warnings")).isEmpty();
  }
}
