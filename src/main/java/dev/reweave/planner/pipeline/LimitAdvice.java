package dev.reweave.planner.pipeline;

import dev.reweave.planner.Strategy;
import dev.reweave.planner.model.Instance;
import dev.reweave.planner.model.Profile;
import dev.reweave.planner.model.Replay;
import dev.reweave.primitive.Steps;
import dev.reweave.refusal.ErrorCode;
import dev.reweave.refusal.Refusal;
import dev.reweave.topology.Links;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * What the planner says when degree limits are in its way, or would have helped.
 *
 * @param works tries whether a strategy finds a plan within the limits
 */
record LimitAdvice(Instance instance, Strategy strategy, Predicate<Strategy> works) {
  /** One for a link that slides through a node, and one for a link that fuses there meanwhile. */
  private static final int SURE_HEADROOM = 2;

  /**
   * A node may start above its own limit, as after its operator lowered it; then it only cannot
   * gain.
   */
  void requireRoomAtRest() {
    int[] before = instance.source.degrees();
    int[] after = instance.target.degrees();
    for (int node = 0; node < before.length; node++) {
      boolean inTarget =
          after[node]
              > Math.min(
                  instance.constraints.maxDegree(),
                  Math.max(instance.constraints.limitOf(node), before[node]));
      if (inTarget || before[node] > instance.constraints.maxDegree()) {
        throw refusal(
            node,
            "has "
                + (inTarget
                    ? after[node] + " links in the target"
                    : before[node] + " links in the source")
                + ", over its limit of "
                + instance.constraints.limitOf(node));
      }
    }
  }

  /** Whether the limits cannot be why no plan was found. */
  boolean hasAmpleRoom() {
    int[] degrees = unionDegrees();
    return IntStream.range(0, degrees.length)
        .allMatch(node -> degrees[node] + SURE_HEADROOM <= instance.constraints.limitOf(node));
  }

  Refusal tooTight() {
    int node = mostOverLimit(unionDegrees());
    String cause = "has too little room to work in at its limit of ";
    return strategy == Strategy.LIVE
        ? liveRefusal(node, cause)
        : refusal(node, cause + instance.constraints.limitOf(node));
  }

  Refusal tooLowForPaper(Steps steps) {
    Profile profile = Profile.of(instance, steps);
    String name = instance.source.names().name(profile.offended().nextSetBit(0));
    return new Refusal(
        ErrorCode.DEGREE_LIMIT,
        "The paper's algorithm takes '%s' over its limit, and needs a limit of %d. Use strategy=best."
            .formatted(name, profile.peakDegree()),
        Map.of("node", name));
  }

  void requireRoomForBoth() {
    int[] before = instance.source.degrees();
    int[] together = unionDegrees();
    for (int node = 0; node < before.length; node++) {
      if (together[node] > Math.max(before[node], instance.constraints.limitOf(node))) {
        throw liveRefusal(
            node,
            "has " + together[node] + " links in source and target together, over its limit of ");
      }
    }
  }

  Refusal tooTightForLive(Steps steps) {
    return liveRefusal(
        Profile.of(instance, steps).offended().nextSetBit(0),
        "has too little room to pass links on at its limit of ");
  }

  private Refusal liveRefusal(int node, String cause) {
    Refusal plain = refusal(node, cause + instance.constraints.limitOf(node));

    String others =
        !works.test(Strategy.BEST)
            ? "Within these limits, strategy=best finds no plan either."
            : "Within these limits strategy=best"
                + (works.test(Strategy.PAPER) ? ", exact and paper" : " and exact")
                + " would work, but may break before they make.";
    return new Refusal(plain.code(), plain.detail() + " " + others, plain.facts());
  }

  /** A warning, if some node gets far more links than it has in source or target. */
  Optional<String> riskOf(Replay replay) {
    int[] before = instance.source.degrees();
    int[] after = instance.target.degrees();
    IntUnaryOperator own = node -> Math.max(before[node], after[node]);
    IntUnaryOperator overshoot =
        node -> replay.peakOf(node) - 2 * own.applyAsInt(node) - AmpleLimit.HEADROOM;
    return IntStream.range(0, before.length)
        .filter(node -> overshoot.applyAsInt(node) > 0)
        .boxed()
        .max(Comparator.comparingInt(overshoot::applyAsInt))
        .map(
            node ->
                "'%s' reaches %d links on the way, while it has at most %d in source and target. On a network that carries traffic, use strategy=live%s."
                    .formatted(
                        instance.source.names().name(node),
                        replay.peakOf(node),
                        own.applyAsInt(node),
                        gentlerLimit(replay.peakOf(node))));
  }

  private String gentlerLimit(int peak) {
    int limit = AmpleLimit.of(instance).links();
    return limit < peak ? "; or try maxDegree=" + limit + " for a longer but gentler plan" : "";
  }

  private Refusal refusal(int node, String cause) {
    String name = instance.source.names().name(node);
    int enough = Arrays.stream(unionDegrees()).max().orElse(0) + SURE_HEADROOM;
    String setting =
        instance.constraints.limitOf(node) < instance.constraints.maxDegree()
            ? "max-links"
            : "maxDegree";
    return new Refusal(
        ErrorCode.DEGREE_LIMIT,
        "No plan was found: '%s' %s. A limit of %d for all nodes works%s; raise %s."
            .formatted(
                name,
                cause,
                enough,
                strategy == Strategy.PAPER ? " with strategy=best" : "",
                setting),
        Map.of("node", name));
  }

  private int mostOverLimit(int[] degrees) {
    int worst = 0;
    for (int node = 1; node < degrees.length; node++) {
      worst =
          degrees[node] - instance.constraints.limitOf(node)
                  > degrees[worst] - instance.constraints.limitOf(worst)
              ? node
              : worst;
    }
    return worst;
  }

  private int[] unionDegrees() {
    return Links.degrees(instance.nodeCount, instance.unionLinks());
  }
}
