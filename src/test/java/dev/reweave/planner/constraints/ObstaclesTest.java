package dev.reweave.planner.constraints;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.reweave.Graphs;
import dev.reweave.Seeded;
import dev.reweave.planner.Monitor;
import dev.reweave.planner.Strategy;
import dev.reweave.planner.pipeline.Planner;
import dev.reweave.planner.pipeline.Solution;
import dev.reweave.primitive.Primitive;
import dev.reweave.refusal.ErrorCode;
import dev.reweave.refusal.Refusal;
import dev.reweave.rules.Obstacle;
import dev.reweave.rules.OverlayRules;
import dev.reweave.targets.Shape;
import dev.reweave.topology.Links;
import dev.reweave.topology.Topology;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Plans and shapes among forbidden pairs and failing links. The replay checks that no step makes
 * one.
 */
class ObstaclesTest {
  private static final List<Strategy> STRATEGIES = List.of(Strategy.LIVE, Strategy.BEST);

  private static Solution plan(
      Topology source, Topology target, Strategy strategy, OverlayRules rules) {
    return Planner.plan(source, target, strategy, Constraints.of(rules), Monitor.NONE);
  }

  private static OverlayRules barring(Obstacle obstacle, Topology on, String links) {
    return OverlayRules.NONE.barring(
        obstacle, Arrays.stream(Graphs.of(links).on(on.names()).links()));
  }

  private static LongStream somePairs(Random random, int size, int oneIn) {
    return IntStream.range(0, size)
        .boxed()
        .flatMapToLong(one -> IntStream.range(0, one).mapToLong(other -> Links.of(other, one)))
        .filter(pair -> random.nextInt(oneIn) == 0);
  }

  @Test
  void noStepMakesForbiddenLinkAndNearlyEveryTargetIsReached() {
    AtomicInteger refused = new AtomicInteger();
    Seeded.check(
        "forbidden",
        40,
        random -> {
          int size = 8 + random.nextInt(25);
          boolean directed = random.nextBoolean();
          Topology source = Graphs.connected(random, size, size, directed);
          Topology target =
              source.withLinks(Graphs.connected(random, size, size, directed).links());
          Topology wanted = target.undirected();
          Set<Long> forbidden =
              somePairs(random, size, 10)
                  .filter(pair -> wanted.count(Links.tail(pair), Links.head(pair)) == 0)
                  .boxed()
                  .collect(Collectors.toSet());
          for (Strategy strategy : STRATEGIES) {
            try {
              assertThat(
                      plan(
                              source,
                              target,
                              strategy,
                              OverlayRules.NONE.barring(
                                  Obstacle.FORBIDDEN,
                                  forbidden.stream().mapToLong(Long::longValue)))
                          .steps())
                  .noneMatch(
                      step ->
                          step.subject() != null
                              && forbidden.contains(Links.pair(step.peer(), step.subject())));
            } catch (Refusal refusal) {
              assertThat(refusal.code()).isEqualTo(ErrorCode.UNLINKABLE);
              refused.incrementAndGet();
            }
          }
        });
    assertThat(refused).hasValueLessThan(12);
  }

  @Test
  void noFailingLinkCarriesDelegationEvenWhereWorkingLinksAreSplit() {
    AtomicInteger planned = new AtomicInteger();
    Seeded.check(
        "failing",
        60,
        random -> {
          int size = 5 + random.nextInt(15);
          boolean directed = random.nextInt(3) == 0;
          Topology source = Graphs.connected(random, size, random.nextInt(size), directed);
          long[] failing =
              Arrays.stream(source.links()).filter(link -> random.nextInt(6) == 0).toArray();
          OverlayRules rules = OverlayRules.NONE.barring(Obstacle.FAILING, Arrays.stream(failing));
          for (Strategy strategy : STRATEGIES) {
            try {
              Topology target =
                  new Shape(
                          Shape.Kind.RING, List.of(), List.of(), null, null, null, true, null, null)
                      .resolve(source, 1000, rules);

              assertThat(Arrays.stream(target.links())).noneMatch(rules::isFailing);
              assertThat(plan(source, target, strategy, rules).steps())
                  .noneMatch(
                      step ->
                          step.type() == Primitive.DELEGATION
                              && rules.isFailing(Links.of(step.actor(), step.peer())));
              planned.incrementAndGet();
            } catch (Refusal refusal) {
              assertThat(refusal.code()).isIn(ErrorCode.UNLINKABLE, ErrorCode.LINK_FAILING);
            }
          }
        });
    assertThat(planned).hasValueGreaterThan(85);
  }

  @Test
  void targetMayNotRelyOnFailingLinkNorDropSeveredOne() {
    Topology ring = Graphs.of("a-b b-c c-d d-a");

    assertThatThrownBy(
            () ->
                plan(
                    ring,
                    Graphs.of("a-b b-c d-a"),
                    Strategy.LIVE,
                    barring(Obstacle.FAILING, ring, "a-b")))
        .isInstanceOfSatisfying(
            Refusal.class,
            refusal -> assertThat(refusal.facts()).containsEntry("nodes", List.of("a", "b")));
    assertThatThrownBy(
            () ->
                plan(
                    ring,
                    Graphs.of("b-c c-d d-a"),
                    Strategy.LIVE,
                    barring(Obstacle.SEVERED, ring, "a-b")))
        .hasMessageContaining("agents cannot reach each other");
  }

  @Test
  void pairThatHasFailedIsAvoidedWhereThereIsAnotherWay() {
    Topology line = Graphs.of("a-b b-c c-d");
    Topology ring = Graphs.of("a-b b-c c-d d-a");

    assertThat(
            plan(line, ring, Strategy.LIVE, barring(Obstacle.FAILED_BEFORE, line, "a-c a-d"))
                .steps())
        .noneMatch(
            step ->
                step.subject() != null
                    && Links.pair(step.peer(), step.subject()) == Links.pair(0, 2));
    assertThat(
            plan(line, ring, Strategy.LIVE, barring(Obstacle.FAILED_BEFORE, line, "a-c b-d"))
                .steps())
        .isNotEmpty();
    assertThatThrownBy(
            () -> plan(line, ring, Strategy.LIVE, barring(Obstacle.FORBIDDEN, line, "a-c b-d")))
        .hasMessageContaining("No plan was found that makes no forbidden");
  }

  @ParameterizedTest
  @EnumSource(Shape.Kind.class)
  void noShapeHasForbiddenLink(Shape.Kind kind) {
    Seeded.check(
        "shapes",
        Seeded.upTo(10),
        random -> {
          Topology present = Graphs.connected(random, 32, 32, false);
          OverlayRules rules =
              OverlayRules.NONE
                  .barring(Obstacle.FORBIDDEN, somePairs(random, 32, 60))
                  .with((one, other) -> 10 + one * other % 90, "");
          Shape shape =
              new Shape(
                  kind,
                  List.of(),
                  List.of(),
                  null,
                  null,
                  null,
                  kind.hasNearest() && random.nextBoolean(),
                  null,
                  null);

          assertThat(Arrays.stream(shape.resolve(present, 10_000, rules).links()))
              .isNotEmpty()
              .noneMatch(rules::isBarred);
        });
  }

  @Test
  void expanderReplacesFailingLinkByFourChangesAndKeepsSeveredOneBesideIt() {
    Shape shape =
        new Shape(Shape.Kind.EXPANDER, List.of(), List.of(), null, 4, null, true, null, null);
    Topology present = shape.resolve(Graphs.connected(new Random(1), 200, 0, false), 10_000);
    long dead = present.links()[17];

    Topology repaired =
        shape.resolve(
            present, 10_000, OverlayRules.NONE.barring(Obstacle.FAILING, LongStream.of(dead)));
    OverlayRules severed = OverlayRules.NONE.barring(Obstacle.SEVERED, LongStream.of(dead));
    Topology beside = shape.resolve(present, 10_000, severed);

    assertThat(repaired.degrees()).containsOnly(4);
    assertThat(present.minus(repaired)).hasSizeLessThanOrEqualTo(2).contains(dead);
    assertThat(beside.changed(new long[0], new long[] {dead}).degrees()).containsOnly(4);
    assertThat(shape.resolve(beside, 10_000, severed)).isEqualTo(beside);
  }
}
