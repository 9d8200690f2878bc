package dev.reweave.planner;

/**
 * How the caller follows and stops a planning run. The planner may call it from several threads.
 */
public interface Monitor {
  /** Hears nothing and never stops. */
  Monitor NONE = new Monitor() {};

  /** The stages of planning, in order. A strategy may skip some. */
  enum Phase {
    BASELINE,
    SEARCHING,
    PROVING,
    REPLAYING
  }

  default void entered(Phase phase) {}

  /** Called every few milliseconds of work; throws to stop the run. */
  default void checkpoint() {}

  /** A checkpoint for one in many turns of a tight loop. */
  default void checkpoint(int turn) {
    if ((turn & 0x3FFF) == 0) {
      checkpoint();
    }
  }
}
