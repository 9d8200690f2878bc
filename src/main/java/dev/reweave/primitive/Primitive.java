package dev.reweave.primitive;

/** The four local changes. Stored plans hold their ordinals, so the order is fixed. */
public enum Primitive {
  /** The actor gives the peer a link to the subject, and keeps its own. */
  INTRODUCTION,
  /** The actor hands its link to the subject over to the peer. */
  DELEGATION,
  /** The actor drops one of two parallel links to the peer. */
  FUSION,
  /** The actor turns its link to the peer around. */
  REVERSAL;

  public boolean hasSubject() {
    return this == INTRODUCTION || this == DELEGATION;
  }
}
