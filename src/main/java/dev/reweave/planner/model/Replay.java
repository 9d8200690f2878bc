package dev.reweave.planner.model;

import static java.util.Objects.requireNonNullElse;

import dev.reweave.primitive.LocalNodes;
import dev.reweave.primitive.Network;
import dev.reweave.primitive.Step;
import dev.reweave.primitive.Steps;
import dev.reweave.topology.Links;
import dev.reweave.topology.Topology;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Takes a plan through the nodes' own rules and through every constraint. Whatever it throws is a
 * planner's bug.
 */
public final class Replay {
  private final Instance instance;
  private final Network network;
  private final int[] peaks;

  /** Whether the whole target has been there, so that it and no longer the source must stay. */
  private boolean made;

  private boolean makesBeforeItBreaks = true;

  private Replay(Instance instance) {
    this.instance = instance;
    network = new Network(instance.source);
    peaks = instance.source.degrees();
  }

  /** With a barrier, the plan must make before it breaks, and have made all by that step. */
  public static Replay of(Instance instance, Steps steps, @Nullable Integer barrier) {
    Replay replay = new Replay(instance);
    for (int index = 0; index < steps.size(); index++) {
      instance.monitor.checkpoint(index);
      if (barrier != null && index == barrier) {
        require(!replay.made, "The source is broken before the barrier");
        replay.switchToTarget();
      }
      replay.take(steps.get(index), index);
    }
    require(
        replay.network.topology().equals(instance.target), "The steps do not end on the target");
    require(
        barrier == null || (replay.makesBeforeItBreaks && replay.made == barrier < steps.size()),
        "The barrier does not hold");
    return replay;
  }

  /** Whether the source is whole up to some step, and the target from there on. */
  public boolean makesBeforeItBreaks() {
    return makesBeforeItBreaks;
  }

  public int peakOf(int node) {
    return peaks[node];
  }

  public int peakDegree() {
    return Arrays.stream(peaks).max().orElse(0);
  }

  private void take(Step<Integer> step, int index) {
    if (makesBeforeItBreaks && !made && takesFrom(instance.source, step)) {
      switchToTarget();
    }
    makesBeforeItBreaks = makesBeforeItBreaks && !(made && takesFrom(instance.target, step));
    LocalNodes.Rejection rejection = network.offer(step);
    if (rejection != null || instance.constraints.offendedBy(step, network::degree) >= 0) {
      throw new IllegalStateException(
          "Step "
              + index
              + ", "
              + step
              + ", is not allowed: "
              + requireNonNullElse(rejection, "it breaks a constraint"));
    }
    Integer created = step.createdHead();
    if (created != null) {
      peaks[created] = Math.max(peaks[created], network.degree(created));
      peaks[step.peer()] = Math.max(peaks[step.peer()], network.degree(step.peer()));
    }
  }

  private void switchToTarget() {
    made = true;
    makesBeforeItBreaks =
        Arrays.stream(instance.missing)
            .allMatch(
                link ->
                    network.count(Links.tail(link), Links.head(link))
                        >= instance.target.count(Links.tail(link), Links.head(link)));
  }

  private boolean takesFrom(Topology kept, Step<Integer> step) {
    Integer consumed = step.consumedHead();
    return consumed != null
        && network.count(step.actor(), consumed) <= kept.count(step.actor(), consumed);
  }

  private static void require(boolean holds, String fault) {
    if (!holds) {
      throw new IllegalStateException(fault);
    }
  }
}
