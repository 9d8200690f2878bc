package dev.reweave.planner;

import dev.reweave.planner.model.Instance;
import dev.reweave.planner.model.Profile;
import dev.reweave.primitive.Steps;
import dev.reweave.topology.ErrorCode;
import dev.reweave.topology.Links;
import dev.reweave.topology.Refusal;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;

/** What the planner says when degree limits are in its way, or would have helped. */
record LimitAdvice(Instance instance) {
  /** One for a link that slides through a node, and one for a link that fuses there meanwhile. */
  private static final int SURE_HEADROOM = 2;

  private static final int COMFORTABLE_HEADROOM = 16;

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

  Refusal tooTight() {
    int node = mostOverLimit(unionDegrees());
    return refusal(
        node,
        "has too little room to work in at its limit of " + instance.constraints.limitOf(node));
  }

  Refusal tooLowForPaper(Steps steps) {
    Profile profile = Profile.of(instance, steps);
    String name = instance.source.names().name(profile.overloadedNode());
    return new Refusal(
        ErrorCode.DEGREE_LIMIT,
        "The paper's algorithm takes '%s' over its limit, and needs a limit of %d. Use strategy=best."
            .formatted(name, profile.peakDegree()),
        Map.of("node", name));
  }

  Optional<String> suggestion(int peakDegree) {
    int atRest = Math.max(instance.source.peakDegree(), instance.target.peakDegree());
    if (instance.constraints.maxDegree() < Integer.MAX_VALUE
        || peakDegree <= 2 * atRest + COMFORTABLE_HEADROOM) {
      return Optional.empty();
    }
    return Optional.of(
        "One node reaches %d links on the way, while source and target have at most %d. Try maxDegree=%d for a longer but gentler plan."
            .formatted(
                peakDegree,
                atRest,
                Arrays.stream(unionDegrees()).max().orElse(0) + COMFORTABLE_HEADROOM));
  }

  private Refusal refusal(int node, String cause) {
    String name = instance.source.names().name(node);
    int works = Arrays.stream(unionDegrees()).max().orElse(0) + SURE_HEADROOM;
    String setting =
        instance.constraints.limitOf(node) < instance.constraints.maxDegree()
            ? "max-links"
            : "maxDegree";
    return new Refusal(
        ErrorCode.DEGREE_LIMIT,
        "No plan was found: '%s' %s. A limit of %d for all nodes works; raise %s."
            .formatted(name, cause, works, setting),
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
