package dev.reweave.planner.pipeline;

import dev.reweave.planner.model.Instance;
import dev.reweave.planner.model.Profile;
import dev.reweave.topology.Links;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The degree limit that the planner advises. It leaves every node room to work in, and forbids only
 * large hubs.
 */
record AmpleLimit(Instance instance, int links) {
  static final int HEADROOM = 16;

  /** A second search of a longer plan would cost more seconds than its few steps are worth. */
  private static final int MAX_RETRIED_LENGTH = 20_000;

  static AmpleLimit of(Instance instance) {
    int[] degrees = Links.degrees(instance.nodeCount, instance.unionLinks());
    return new AmpleLimit(instance, Arrays.stream(degrees).max().orElse(0) + HEADROOM);
  }

  /**
   * Whether a search within this limit may beat a plan that was found without it. Far below the
   * limit both search alike, and far above it the plan lives on a hub that the limit forbids.
   */
  boolean mayBeat(Profile plan) {
    return plan.length() <= MAX_RETRIED_LENGTH
        && plan.peakDegree() > links - HEADROOM / 2
        && plan.peakDegree() <= links + HEADROOM
        && IntStream.range(0, instance.nodeCount)
            .anyMatch(node -> instance.constraints.limitOf(node) > links);
  }

  Instance imposed() {
    return new Instance(
        instance.source,
        instance.target,
        instance.constraints.cappedAt(instance.nodeCount, node -> links),
        instance.monitor);
  }
}
