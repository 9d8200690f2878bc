package dev.reweave.supervisor.plan.routes;

import dev.reweave.planner.Figures;
import dev.reweave.planner.Monitor;
import dev.reweave.planner.Strategy;
import dev.reweave.supervisor.plan.Failure;
import dev.reweave.supervisor.plan.Plan;
import dev.reweave.supervisor.plan.PlanState;
import dev.reweave.supervisor.plan.WaitingFor;
import dev.reweave.supervisor.plan.storage.Progress;
import io.swagger.v3.oas.annotations.media.Schema;
import java.time.Instant;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A plan as the API shows it. */
@Schema(
    name = "Plan",
    description =
        "Steps from an overlay's topology to a target. The figures are null until planning is"
            + " done.")
record PlanView(
    String id,
    @Schema(example = "demo") String overlay,
    PlanState state,
    @Schema(description = "The stage of planning, while PLANNING.") Monitor.@Nullable Phase phase,
    Strategy strategy,
    @Nullable Integer maxDegree,
    @Schema(description = "The overlay's revision that the plan starts from.") long baseRevision,
    @Schema(description = "Links that the target has more of.") @Nullable Integer missing,
    @Schema(description = "Links that the target has fewer of.") @Nullable Integer excess,
    @Schema(description = "The number of steps.") @Nullable Integer length,
    @Schema(description = "Proved: no plan within the same degree limits is shorter.")
        @Nullable Integer lowerBound,
    @Schema(description = "The length by the paper's algorithm. May be null in any state.")
        @Nullable Integer paperLength,
    @Schema(description = "Whether length meets lowerBound.") @Nullable Boolean optimal,
    @Schema(description = "The most links at one node at any time.") @Nullable Integer peakDegree,
    @Schema(description = "The longest chain of steps that share a node.") @Nullable Integer rounds,
    Progress progress,
    @Nullable WaitingFor waitingFor,
    @Nullable Double stepsPerSecond,
    @Nullable Failure failure,
    List<String> warnings,
    Instant createdAt,
    Instant updatedAt) {

  static PlanView of(Plan plan) {
    return new PlanView(
        plan.id(),
        plan.overlay(),
        plan.state(),
        plan.phase(),
        plan.strategy(),
        plan.maxDegree(),
        plan.baseRevision(),
        figure(plan, Figures::missing),
        figure(plan, Figures::excess),
        figure(plan, Figures::length),
        figure(plan, Figures::lowerBound),
        figure(plan, Figures::paperLength),
        figure(plan, Figures::optimal),
        figure(plan, Figures::peakDegree),
        figure(plan, Figures::rounds),
        Progress.of(plan),
        plan.waitingFor(),
        plan.stepsPerSecond(),
        plan.failure(),
        plan.warnings(),
        plan.createdAt(),
        plan.updatedAt());
  }

  private static <T> @Nullable T figure(Plan plan, Function<Figures, T> figure) {
    return plan.figures() == null ? null : figure.apply(plan.figures());
  }
}
