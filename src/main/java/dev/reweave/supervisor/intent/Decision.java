package dev.reweave.supervisor.intent;

import dev.reweave.planner.Strategy;
import dev.reweave.topology.Topology;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What an intent shows, remembers and does after one look.
 *
 * @param lookAgainAt by when it may decide otherwise, though nothing has changed
 */
record Decision(
    IntentState state,
    String detail,
    IntentHistory history,
    long lookAgainAt,
    @Nullable Action action) {
  sealed interface Action {}

  /**
   * No step may name the {@code avoided} nodes, and none needlessly names the {@code
   * avoidedIfPossible}.
   */
  record MakePlan(
      Topology target, Strategy strategy, List<String> avoided, List<String> avoidedIfPossible)
      implements Action {}

  record CancelPlan(String id) implements Action {}
}
