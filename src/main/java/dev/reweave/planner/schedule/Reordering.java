package dev.reweave.planner.schedule;

import static java.util.Objects.requireNonNullElse;

import dev.reweave.planner.Monitor;
import dev.reweave.planner.constraints.Constraints;
import dev.reweave.planner.model.Profile;
import dev.reweave.primitive.Step;
import dev.reweave.primitive.Steps;
import dev.reweave.topology.Topology;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * Puts legal steps into an order of fewer rounds, in near-linear time. It adds no step, and keeps
 * every degree limit that the given order keeps.
 */
public final class Reordering {
  /** Steps to pack, over all packings of one schedule. More saves a round or two on large plans. */
  private static final int PACKING_WORK = 2_000_000;

  private static final int MAX_PACKINGS = 8;

  /**
   * Tries that watch only the nodes seen to overflow, which leaves more freedom, before all are.
   */
  private static final int LENIENT_TRIES = 2;

  /** A plan within this factor of its busiest node's steps is left as it is. */
  private static final double NEARLY_TIGHT = 1.02;

  private final Topology start;
  private final int[] degrees;
  private final Constraints constraints;
  private final Monitor monitor;

  public Reordering(Topology start, Constraints constraints, Monitor monitor) {
    this.start = start;
    this.constraints = constraints;
    this.monitor = monitor;
    degrees = start.degrees();
  }

  public Profile improve(Steps steps) {
    return improve(Profile.of(degrees, constraints, steps));
  }

  /**
   * The plan in an order of fewer rounds. If there is none, or it breaks a constraint, it stays as
   * it is.
   */
  public Profile improve(Profile plan) {
    int busiest = busiestLoad(plan.steps());
    if (!plan.isAllowed() || plan.rounds() <= NEARLY_TIGHT * busiest) {
      return plan;
    }
    Profile reordered = withinLimits(plan.steps());
    return reordered.rounds() < plan.rounds() ? reordered : plan;
  }

  private Profile withinLimits(Steps steps) {
    LinkDependencies links = new LinkDependencies(start, steps, monitor);
    int[] room =
        IntStream.range(0, degrees.length)
            .map(node -> constraints.limitOf(node) - degrees[node])
            .toArray();
    BitSet watched = new BitSet();
    int affordable = PACKING_WORK / (steps.size() + degrees.length);
    int lenientTries = affordable > 1 ? LENIENT_TRIES : 1;
    for (int tries = 1; ; tries++) {
      Steps ordered = new Steps();
      ListScheduler scheduler =
          new ListScheduler(
              degrees.length, steps, links, RoomDependencies.of(steps, room, watched), monitor);
      for (int index : scheduler.order(Math.min(MAX_PACKINGS, 1 + affordable))) {
        ordered.add(steps.get(index));
      }
      Profile profile = Profile.of(degrees, constraints, ordered);
      if (profile.isAllowed() || tries > lenientTries) {
        return profile;
      }
      watched.or(profile.offended());
      if (tries == lenientTries) {
        watched.set(0, degrees.length);
      }
    }
  }

  private int busiestLoad(Steps steps) {
    int[] loads = new int[degrees.length];
    for (int index = 0; index < steps.size(); index++) {
      Step<Integer> step = steps.get(index);
      int subject = requireNonNullElse(step.subject(), step.actor());
      loads[step.actor()]++;
      loads[step.peer()]++;
      loads[subject] += subject == step.actor() ? 0 : 1;
    }
    return Arrays.stream(loads).max().orElse(0);
  }
}
