package dev.reweave.planner.live;

import dev.reweave.planner.constraints.Constraints;
import dev.reweave.planner.model.Instance;
import dev.reweave.planner.model.Profile;
import dev.reweave.planner.model.SideBySide;
import dev.reweave.planner.schedule.Reordering;
import dev.reweave.primitive.Network;
import dev.reweave.primitive.Steps;
import dev.reweave.refusal.ErrorCode;
import dev.reweave.refusal.Refusal;
import dev.reweave.topology.Topology;
import java.util.List;
import java.util.Optional;

/** Plans both halves side by side, and joins them at the barrier. */
public final class LivePlanner {
  /** The most links that a node has above its own degree in source and target together. */
  private static final int SPARE_LINKS = 16;

  private LivePlanner() {}

  /**
   * The steps before the barrier, and those from it on. Under very tight limits they may break one.
   */
  public static List<Profile> plan(Instance instance) {
    return attempt(instance).orElseThrow(LivePlanner::noWayAround);
  }

  public static Refusal noWayAround() {
    return new Refusal(
        ErrorCode.UNLINKABLE,
        "No plan was found that makes no forbidden or failing link on its way. Forbid fewer pairs,"
            + " or reach the target in two plans.");
  }

  /** Nothing if obstacles leave some link no way. */
  public static Optional<List<Profile>> attempt(Instance instance) {
    Topology union = instance.source.changed(instance.missing, new long[0]);
    int[] degrees = union.degrees();
    Constraints constraints =
        instance.constraints.cappedAt(instance.nodeCount, node -> degrees[node] + SPARE_LINKS);
    Half making =
        new Half(
            instance.source,
            instance.missing,
            false,
            constraints,
            new Transit(instance.source, constraints.rules()),
            instance.monitor);
    Half breaking =
        new Half(
            instance.target,
            instance.excess,
            true,
            constraints,
            new Transit(instance.target, constraints.rules()),
            instance.monitor);
    SideBySide<HalfSearch.Result, HalfSearch.Result> found =
        SideBySide.run(
            new HalfSearch(making, instance.source)::search,
            new HalfSearch(breaking, union)::search);
    HalfSearch.Result first = found.first();
    if (!first.isWhole() || !found.second().isWhole()) {
      return Optional.empty();
    }
    if (first.later().size() == 0) {
      return Optional.of(List.of(first.own(), found.second().own()));
    }
    // The source's skip links come down while the target's go up, which saves rounds.
    Network atBarrier = new Network(instance.source);
    first.own().steps().forEach(atBarrier::offer);
    Steps rest = first.later();
    rest.addAll(found.second().own().steps());
    return Optional.of(
        List.of(
            first.own(),
            new Reordering(atBarrier.topology(), constraints, instance.monitor).improve(rest)));
  }
}
