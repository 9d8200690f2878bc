package dev.reweave.planner;

import static java.util.Objects.requireNonNullElse;

import dev.reweave.primitive.Steps;
import dev.reweave.topology.ErrorCode;
import dev.reweave.topology.Links;
import dev.reweave.topology.Refusal;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The most links that each node may have at any time. */
public final class DegreeLimits {
  public static final DegreeLimits NONE = uniform(null);

  /** One for a link that slides through a node, and one for a link that fuses there meanwhile. */
  private static final int SURE_HEADROOM = 2;

  private static final int COMFORTABLE_HEADROOM = 16;

  private final int shared;
  private final int[] own;

  private DegreeLimits(int shared, int[] own) {
    this.shared = shared;
    this.own = own;
  }

  public static DegreeLimits uniform(@Nullable Integer limit) {
    return new DegreeLimits(requireNonNullElse(limit, Integer.MAX_VALUE), new int[0]);
  }

  /** These limits, lowered to each node's own, which are given by node id. */
  public DegreeLimits andOwn(int[] limits) {
    return new DegreeLimits(shared, limits.clone());
  }

  int of(int node) {
    return node < own.length ? Math.min(shared, own[node]) : shared;
  }

  /**
   * A node may start above its own limit, as after its operator lowered it; then it only cannot
   * gain.
   */
  void requireRoomAtRest(Instance instance) {
    int[] before = instance.source.degrees();
    int[] after = instance.target.degrees();
    for (int node = 0; node < before.length; node++) {
      boolean inTarget = after[node] > Math.min(shared, Math.max(of(node), before[node]));
      if (inTarget || before[node] > shared) {
        throw refusal(
            instance,
            node,
            "has "
                + (inTarget
                    ? after[node] + " links in the target"
                    : before[node] + " links in the source")
                + ", over its limit of "
                + of(node));
      }
    }
  }

  Refusal tooTight(Instance instance) {
    int node = mostOverLimit(unionDegrees(instance));
    return refusal(instance, node, "has too little room to work in at its limit of " + of(node));
  }

  static Refusal tooLowForPaper(Instance instance, Steps steps) {
    Profile profile = Profile.of(instance, steps);
    String name = instance.source.names().name(profile.overloadedNode());
    return new Refusal(
        ErrorCode.DEGREE_LIMIT,
        "The paper's algorithm takes '%s' over its limit, and needs a limit of %d. Use strategy=best."
            .formatted(name, profile.peakDegree()),
        Map.of("node", name));
  }

  Optional<String> suggestion(Instance instance, int peakDegree) {
    int atRest = Math.max(instance.source.peakDegree(), instance.target.peakDegree());
    if (shared < Integer.MAX_VALUE || peakDegree <= 2 * atRest + COMFORTABLE_HEADROOM) {
      return Optional.empty();
    }
    return Optional.of(
        "One node reaches %d links on the way, while source and target have at most %d. Try maxDegree=%d for a longer but gentler plan."
            .formatted(
                peakDegree,
                atRest,
                Arrays.stream(unionDegrees(instance)).max().orElse(0) + COMFORTABLE_HEADROOM));
  }

  private Refusal refusal(Instance instance, int node, String cause) {
    String name = instance.source.names().name(node);
    int works = Arrays.stream(unionDegrees(instance)).max().orElse(0) + SURE_HEADROOM;
    String setting = of(node) < shared ? "max-links" : "maxDegree";
    return new Refusal(
        ErrorCode.DEGREE_LIMIT,
        "No plan was found: '%s' %s. A limit of %d for all nodes works; raise %s."
            .formatted(name, cause, works, setting),
        Map.of("node", name));
  }

  private int mostOverLimit(int[] degrees) {
    int worst = 0;
    for (int node = 1; node < degrees.length; node++) {
      worst = degrees[node] - of(node) > degrees[worst] - of(worst) ? node : worst;
    }
    return worst;
  }

  private static int[] unionDegrees(Instance instance) {
    return Links.degrees(instance.nodeCount, instance.unionLinks());
  }
}
