package dev.reweave.supervisor.plan;

import java.util.Set;

/** Where a plan stands. */
public enum PlanState {
  PLANNING,
  READY,
  RUNNING,
  PAUSED,
  COMPLETED,
  FAILED,
  CANCELLED,
  STALE;

  /** The states that may follow this one. Every change of state is checked against it. */
  public Set<PlanState> successors() {
    return switch (this) {
      case PLANNING -> Set.of(READY, FAILED, CANCELLED, STALE);
      case READY -> Set.of(RUNNING, FAILED, CANCELLED, STALE);
      case RUNNING -> Set.of(PAUSED, COMPLETED, FAILED, CANCELLED, STALE);
      case PAUSED -> Set.of(RUNNING, CANCELLED, STALE);
      case COMPLETED, FAILED, CANCELLED, STALE -> Set.of();
    };
  }
}
