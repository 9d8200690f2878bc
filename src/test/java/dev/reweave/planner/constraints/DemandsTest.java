package dev.reweave.planner.constraints;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.reweave.Graphs;
import dev.reweave.Seeded;
import dev.reweave.planner.Monitor;
import dev.reweave.planner.Strategy;
import dev.reweave.planner.pipeline.Planner;
import dev.reweave.primitive.Steps;
import dev.reweave.protocol.DrivenCluster;
import dev.reweave.protocol.trust.Policy;
import dev.reweave.refusal.ErrorCode;
import dev.reweave.refusal.Refusal;
import dev.reweave.rules.Demands;
import dev.reweave.rules.Neighbours;
import dev.reweave.rules.OverlayRules;
import dev.reweave.rules.Refusers;
import dev.reweave.targets.Drain;
import dev.reweave.targets.PolicyLinks;
import dev.reweave.targets.Shape;
import dev.reweave.topology.Links;
import dev.reweave.topology.NodeNames;
import dev.reweave.topology.Topology;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Plans are judged by real nodes with those policies and authorities. */
class DemandsTest {
  @ParameterizedTest
  @CsvSource({"LIVE, 200, 1", "BEST, 25, 1", "EXACT, 10, 1", "PAPER, 200, 0.05"})
  @Tag("slow")
  void nodesAcceptEveryStepOfPlansBetweenTopologiesThatSuitThem(
      Strategy strategy, int cases, double leastShare) {
    AtomicInteger planned = new AtomicInteger();
    Seeded.check(
        "policies, " + strategy,
        cases,
        random -> {
          int size = 3 + random.nextInt(strategy == Strategy.EXACT ? 2 : 14);
          boolean directed = random.nextBoolean();
          Topology source = Graphs.connected(random, size, random.nextInt(2 * size), directed);
          Map<String, Policy> policies = policiesMetBy(source, random);
          OverlayRules rules = linkabilityOf(source, policies);
          Topology target =
              PolicyLinks.of(
                  source, Graphs.connected(random, size, random.nextInt(size), directed), rules);
          try {
            assertAccepted(source, target, strategy, policies);
            planned.incrementAndGet();
          } catch (Refusal refusal) {
            assertThat(refusal.code()).isEqualTo(ErrorCode.NODE_POLICY);
            assertThat(refusal.detail()).startsWith("On the way");
          }
        });
    assertThat(planned).hasValueGreaterThanOrEqualTo((int) (leastShare * cases));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "a-c c-b b-d d-e e-a | between 'a' and 'b', which 'a' protects",
        "a-b b-c c-e e-d | leave 'd' fewer than the 2 neighbours"
      })
  void targetThatBreaksPolicyIsRefused(String target, String cause) {
    assertThatThrownBy(
            () ->
                assertAccepted(
                    Graphs.of("a-b b-c c-d d-e e-a"),
                    Graphs.of(target),
                    Strategy.BEST,
                    Map.of("a", new Policy(List.of("b"), 0), "d", new Policy(List.of(), 2))))
        .hasFieldOrPropertyWithValue("code", ErrorCode.NODE_POLICY)
        .hasMessageContaining(cause);
  }

  @Test
  void nodeBelowItsMinimumMaySwapNeighbourButNotPassThroughMore() {
    Map<String, Policy> policies = Map.of("a", new Policy(List.of(), 2));
    assertAccepted(Graphs.of("a-b b-c"), Graphs.of("a-c b-c"), Strategy.BEST, policies);
    assertThatThrownBy(
            () ->
                assertAccepted(Graphs.of("a-b b-c"), Graphs.of("a-c b-c"), Strategy.LIVE, policies))
        .hasMessageContaining("Try strategy=best");
  }

  @Test
  void neighboursThatAreAvoidedStillCount() {
    Topology source = Graphs.of("a-b b-c a-c a-x");
    Constraints constraints =
        Constraints.NONE
            .with(linkabilityOf(source, Map.of("a", new Policy(List.of("x"), 2))))
            .avoiding(List.of("x"), source.names());
    assertThat(
            Planner.plan(source, Graphs.of("a-b b-c a-x"), Strategy.BEST, constraints, Monitor.NONE)
                .steps())
        .hasSize(2);
  }

  @Test
  void shapesAndDrainsKeepToPoliciesUnasked() {
    Seeded.check(
        "concessions",
        300,
        random -> {
          Topology source =
              Graphs.connected(
                  random, 5 + random.nextInt(12), random.nextInt(20), random.nextBoolean());
          Map<String, Policy> policies = policiesMetBy(source, random);
          OverlayRules rules = linkabilityOf(source, policies);
          Shape.Kind kind = Shape.Kind.values()[random.nextInt(Shape.Kind.values().length)];
          // The fastest shape needs round trips, and refuses a directed overlay.
          Shape shape =
              Shape.of(kind.followsRoundTrips() && source.directed() ? Shape.Kind.RING : kind);
          assertThat(
                  Breach.between(
                      source,
                      shape.resolve(
                          source, 10_000, rules.with((one, other) -> 10 + one * other % 90, "")),
                      rules.demands()))
              .isEmpty();
          policies.replaceAll(
              (name, policy) ->
                  name.equals("n0")
                      ? Policy.NONE
                      : new Policy(
                          name.equals("n1") ? policy.keep() : List.of(),
                          Math.min(3, policy.minNeighbours())));
          rules = linkabilityOf(source, policies);
          Topology drained = new Drain("n0").resolve(source, 10_000, rules);
          assertThat(Breach.between(source, drained, rules.demands())).isEmpty();
          assertThat(drained.degrees()[source.names().id("n0")]).isOne();
        });
  }

  @ParameterizedTest
  @EnumSource(names = {"BEST", "LIVE"})
  void memberWithoutAdmissionCanBeDrainedButGetsNoNewNeighbour(Strategy strategy) {
    Topology source = Graphs.of("a-b b-c c-d d-x x-a");
    int stranger = source.names().id("x");
    OverlayRules rules =
        OverlayRules.NONE.with(
            Demands.of(
                new int[5],
                LongStream.empty(),
                List.of(new Refusers(Set.of(0, 1, 2, 3, 4), Set.of(stranger)))));
    Constraints constraints = Constraints.of(rules);
    Steps steps =
        Planner.plan(
                source,
                new Drain("x").resolve(source, 100, rules),
                strategy,
                constraints,
                Monitor.NONE)
            .steps();
    assertThat(steps)
        .isNotEmpty()
        .allMatch(
            step ->
                !step.nodes().contains(stranger)
                    || !step.nodes().contains(1) && !step.nodes().contains(2));
    assertThatThrownBy(
            () ->
                Planner.plan(
                    source, Graphs.of("a-b b-c c-d d-x x-b"), strategy, constraints, Monitor.NONE))
        .hasFieldOrPropertyWithValue("code", ErrorCode.NOT_ADMITTED)
        .hasMessageContaining("Present the signatures at 'x'");
  }

  private static void assertAccepted(
      Topology source, Topology target, Strategy strategy, Map<String, Policy> policies) {
    Steps steps =
        Planner.plan(
                source,
                target,
                strategy,
                Constraints.of(linkabilityOf(source, policies)),
                Monitor.NONE)
            .steps();
    DrivenCluster nodes = new DrivenCluster(source);
    policies.forEach(nodes::setPolicy);
    steps.forEach(step -> nodes.apply(step.map(source.names()::name)));
    assertThat(nodes.topology()).isEqualTo(target);
  }

  private static Map<String, Policy> policiesMetBy(Topology topology, Random random) {
    Neighbours neighbours = new Neighbours(topology);
    Map<String, Policy> policies = new TreeMap<>();
    IntStream.range(0, topology.nodeCount())
        .forEach(
            node ->
                policies.put(
                    topology.names().name(node),
                    new Policy(
                        IntStream.range(0, topology.nodeCount())
                            .filter(other -> neighbours.are(node, other) && random.nextInt(6) == 0)
                            .mapToObj(topology.names()::name)
                            .toList(),
                        random.nextInt(1 + neighbours.countOf(node)))));
    return policies;
  }

  private static OverlayRules linkabilityOf(Topology topology, Map<String, Policy> policies) {
    NodeNames names = topology.names();
    return OverlayRules.NONE.with(
        Demands.of(
            names.asList().stream()
                .mapToInt(name -> policies.getOrDefault(name, Policy.NONE).minNeighbours())
                .toArray(),
            policies.entrySet().stream()
                .flatMapToLong(
                    own ->
                        own.getValue().keep().stream()
                            .mapToLong(kept -> Links.of(names.id(own.getKey()), names.id(kept)))),
            List.of()));
  }
}
