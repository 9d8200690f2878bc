package dev.reweave.rules;

/** Why two nodes that could reach each other must not get a new link. */
public enum Obstacle {
  /** The operator has forbidden it. */
  FORBIDDEN("is forbidden"),

  /** Their link carries no traffic. */
  FAILING("is failing"),

  /** The same, and their agents cannot talk either, so no step can remove it. */
  SEVERED("is failing, and their agents cannot reach each other"),

  /** It has failed lately. Shapes avoid it, and plans where they can, but a target may name it. */
  FAILED_BEFORE("has failed lately, and is not tried again yet"),
  /** Only the shape {@code fastest} minds this and the next. */
  LOSSY("loses packets"),
  ROUND_TRIP_UNKNOWN("has no known round trip");

  final String words;

  Obstacle(String words) {
    this.words = words;
  }
}
