package dev.reweave.supervisor.plan;

import dev.reweave.planner.Figures;
import dev.reweave.planner.Monitor;
import dev.reweave.planner.Strategy;
import dev.reweave.supervisor.overlay.Overlay;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A plan as stored, without its steps. */
public record Plan(
    String id,
    String overlayId,
    String overlay,
    Overlay.Mode mode,
    PlanState state,
    Monitor.@Nullable Phase phase,
    Strategy strategy,
    @Nullable Integer maxDegree,
    long baseRevision,
    boolean executeWhenReady,
    @Nullable Double stepsPerSecond,
    @Nullable String requestDigest,
    @Nullable Figures figures,
    List<String> warnings,
    Applied applied,
    @Nullable PlanState stoppingAs,
    @Nullable WaitingFor waitingFor,
    @Nullable Failure failure,
    @Nullable String lease,
    long leaseBeat,
    Instant createdAt,
    Instant updatedAt) {
  /** The number of steps; none until planning is done. */
  public int length() {
    return figures == null ? 0 : figures.length();
  }
}
