package dev.reweave.planner.reroute;

import dev.reweave.primitive.Primitive;
import dev.reweave.primitive.Step;
import org.jspecify.annotations.Nullable;

/** A step at a time of its own, with the very links that it works on. */
final class Move {
  final Step<Integer> step;

  /** The link that is taken or copied. */
  final LinkLifetime from;

  /** The link from actor to peer. */
  final LinkLifetime carrier;

  /** Null for a fusion. */
  final @Nullable LinkLifetime to;

  double time;

  /** The place in the timeline's list of moves. */
  int position;

  Move(
      double time,
      Step<Integer> step,
      LinkLifetime from,
      LinkLifetime carrier,
      @Nullable LinkLifetime to) {
    this.time = time;
    this.step = step;
    this.from = from;
    this.carrier = carrier;
    this.to = to;
  }

  boolean copies() {
    return step.type() == Primitive.INTRODUCTION;
  }
}
