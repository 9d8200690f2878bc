package dev.reweave.protocol;

/** A step in flight, as one of its nodes has stored it. */
public record Transaction(Terms terms, Phase phase) {
  /** Only the actor gets as far as RELEASING; the others forget the step when they release. */
  public enum Phase {
    PREPARING,
    COMMITTED,
    RELEASING
  }

  String id() {
    return terms.id();
  }
}
