package dev.reweave.supervisor.intent;

/** How an overlay stands to its intent. */
enum IntentState {
  SATISFIED,
  CONVERGING,
  BLOCKED
}
