package dev.reweave.protocol.observed;

/** Whether a link carries traffic. One that nothing checks is UNKNOWN, and counts as working. */
public enum Health {
  WORKING,
  FAILING,
  UNKNOWN
}
