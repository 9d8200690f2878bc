package dev.reweave.supervisor.plan;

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

  boolean isFinal() {
    return compareTo(COMPLETED) >= 0;
  }
}
