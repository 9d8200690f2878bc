package dev.reweave.targets.fastest;

import dev.reweave.targets.wiring.Wiring;
import dev.reweave.topology.latency.LinkMove;
import java.util.SplittableRandom;

/** Draws random changes that keep to the limits, though not always to the connectivity. */
final class Moves {
  private static final int NONE = -1;

  private final Requirements needs;
  private final Wiring graph;
  private final SplittableRandom random;
  private final LinkMove move;

  Moves(Requirements needs, Wiring graph, SplittableRandom random, LinkMove move) {
    this.needs = needs;
    this.graph = graph;
    this.random = random;
    this.move = move;
  }

  /**
   * Turns a-b and c-d into a-c and b-d. A node with room need not give a link up, and b-d is left
   * out where it cannot be, so this changes degrees too. It tells whether it has found such a move
   * at a.
   */
  boolean draw(int a) {
    move.clear();
    int b = neighbourToDrop(a);
    int c = needs.someNodeNear(b != NONE && random.nextBoolean() ? b : a, random);
    if (!canLink(a, c)) {
      return false;
    }
    int d = neighbourToDrop(c);
    if (!canDrop(a, b) || !canDrop(c, d)) {
      return false;
    }
    int partner = b == NONE && graph.room(a) > 1 ? a : b;
    boolean rejoined = partner != NONE && d != NONE && canLink(partner, d);
    if (!rejoined && (b == d ? b != NONE : !canSpareLink(b) || !canSpareLink(d))) {
      return false;
    }
    if (b != NONE) {
      move.remove(a, b);
    }
    if (d != NONE) {
      move.remove(c, d);
    }
    move.add(a, c);
    if (rejoined) {
      move.add(partner, d);
    }
    return true;
  }

  private int neighbourToDrop(int node) {
    int at = random.nextInt(graph.degree(node) + (graph.room(node) > 0 ? 2 : 0));
    return at < graph.degree(node) ? graph.neighbour(node, at) : NONE;
  }

  private boolean canLink(int one, int other) {
    return one != other && !graph.has(one, other) && needs.allows(one, other);
  }

  private boolean canDrop(int node, int neighbour) {
    return neighbour == NONE || !needs.keeps(node, neighbour);
  }

  private boolean canSpareLink(int node) {
    return node == NONE
        || graph.degree(node) > Math.max(needs.paths, needs.rules.demands().minNeighboursOf(node));
  }
}
