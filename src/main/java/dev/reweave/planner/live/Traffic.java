package dev.reweave.planner.live;

import static java.util.Objects.requireNonNullElse;

import dev.reweave.planner.schedule.Timetable;
import dev.reweave.primitive.Step;
import dev.reweave.primitive.Steps;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** How busy each node is expected to be and when, and the tolls that steer paths away from that. */
final class Traffic {
  /**
   * The toll of a node whose steps fill the horizon, and of a link that comes only at its end.
   * Higher ones buy rounds with steps. Both rise steeply, so that they are nearly nothing before
   * that.
   */
  private static final double NODE_TOLL = PathSearch.HOP;

  private static final double LINK_TOLL = 2.0 * PathSearch.HOP;

  final byte[] tolls;

  private final int[] loads;
  private final double horizon;
  private final Timetable timetable;
  private final IntPredicate isFull;

  /**
   * @param horizon the rounds that the half is hoped to take
   */
  Traffic(int[] certainLoads, double horizon, IntPredicate isFull) {
    this.horizon = horizon;
    this.isFull = isFull;
    loads = certainLoads;
    tolls = new byte[loads.length];
    timetable = new Timetable(loads.length);
    IntStream.range(0, loads.length).forEach(this::updateToll);
  }

  void addLoad(int node, int steps) {
    loads[node] += steps;
    updateToll(node);
  }

  void updateToll(int node) {
    double share = loads[node] / horizon;
    tolls[node] =
        isFull.test(node)
            ? PathSearch.FULL
            : (byte) Math.min(PathSearch.FULL - 1, NODE_TOLL * share * share * share * share);
  }

  int tollOfLink(int readyRound) {
    double share = readyRound / horizon;
    return (int) (LINK_TOLL * share * share * share);
  }

  /** Books steps one after another from a round on, and returns the round after the last. */
  int book(Steps steps, int earliest) {
    int round = earliest;
    for (int index = 0; index < steps.size(); index++) {
      Step<Integer> step = steps.get(index);
      int subject = requireNonNullElse(step.subject(), step.actor());
      round = 1 + timetable.book(step.actor(), step.peer(), subject, round);
      addLoad(step.actor(), 1);
      addLoad(step.peer(), 1);
      addLoad(subject, subject == step.actor() ? 0 : 1);
    }
    return round;
  }

  /**
   * Which end makes each move of a walk inward. The end that stands still takes part in the step
   * too, so the busier one moves. A full node can only be the last to be reached.
   */
  boolean[] startMoves(Path path) {
    int[] nodes = path.nodes();
    boolean[] startMoves = new boolean[path.hops() - 1];
    int low = 0;
    int high = path.hops();
    int lowLoad = loads[nodes[low]];
    int highLoad = loads[nodes[high]];
    for (int move = 0; move < startMoves.length; move++) {
      boolean lowBlocked = isFull.test(nodes[low + 1]);
      startMoves[move] =
          lowBlocked == isFull.test(nodes[high - 1]) ? lowLoad >= highLoad : !lowBlocked;
      if (startMoves[move]) {
        lowLoad = loads[nodes[++low]] + 1;
        highLoad++;
      } else {
        highLoad = loads[nodes[--high]] + 1;
        lowLoad++;
      }
    }
    return startMoves;
  }
}
