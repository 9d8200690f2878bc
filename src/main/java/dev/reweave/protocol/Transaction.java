package dev.reweave.protocol;

/** A step in flight, as one of its nodes has stored it. */
public record Transaction(Terms terms, Phase phase) {
  /** Only the actor stays in RELEASING or UNDOING; the others forget the step when they release. */
  public enum Phase {
    PREPARING,
    COMMITTED,
    RELEASING,
    UNDOING
  }

  boolean isDecided() {
    return phase == Phase.COMMITTED || phase == Phase.RELEASING;
  }

  String id() {
    return terms.id();
  }
}
