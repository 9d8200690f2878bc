package dev.reweave.supervisor.intent;

/** How an overlay stands to its intent. */
public enum IntentState {
  SATISFIED,
  CONVERGING,
  BLOCKED
}
