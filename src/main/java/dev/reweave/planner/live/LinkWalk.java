package dev.reweave.planner.live;

import dev.reweave.primitive.Primitive;
import dev.reweave.primitive.Step;
import dev.reweave.primitive.Steps;
import dev.reweave.topology.Links;

/**
 * The steps that move one link's ends along a path: inward until the link lies on one hop and fuses
 * with it, or outward from a copy of that hop. The path's own links are never moved or turned.
 */
final class LinkWalk {
  private final Path path;
  private final int[] nodes;
  private final boolean directed;

  /** For each move on the way inward, whether the end that started at the path's start makes it. */
  private final boolean[] startMoves;

  private final Steps steps = new Steps();
  private int low;
  private int high;

  /** The node that holds the link that moves. */
  private int tail;

  private LinkWalk(Path path, boolean directed, boolean[] startMoves) {
    this.path = path;
    this.directed = directed;
    this.startMoves = startMoves;
    nodes = path.nodes();
  }

  /** The steps that make a link between the path's ends. */
  static Steps make(Path path, long link, boolean directed, boolean[] startMoves) {
    LinkWalk walk = new LinkWalk(path, directed, startMoves);
    walk.growOutward(link);
    return walk.steps;
  }

  /** The steps that take the link between the path's ends away. */
  static Steps remove(Path path, long link, boolean directed, boolean[] startMoves) {
    LinkWalk walk = new LinkWalk(path, directed, startMoves);
    walk.shrinkInward(link);
    return walk.steps;
  }

  private void growOutward(long link) {
    for (boolean move : startMoves) {
      low += move ? 1 : 0;
    }
    high = low + 1;
    tail = hopTail();
    int firstMover =
        startMoves.length == 0 || startMoves[startMoves.length - 1] ? nodes[low] : nodes[high];
    boolean uncopied = startMoves.length > 0 && (!directed || tail == firstMover);
    if (!uncopied) {
      steps.introduce(tail, otherEnd(tail), tail);
      tail = otherEnd(tail);
    }
    for (int move = startMoves.length - 1; move >= 0; move--) {
      move(startMoves[move], startMoves[move] ? -1 : 1, uncopied);
      uncopied = false;
    }
    holdAt(Links.tail(link));
  }

  private void shrinkInward(long link) {
    high = path.hops();
    tail = Links.tail(link);
    for (boolean atStart : startMoves) {
      move(atStart, atStart ? 1 : -1, false);
    }
    holdAt(hopTail());
    steps.fuse(tail, otherEnd(tail));
  }

  /**
   * Where the carrying link points the wrong way, a copy is borrowed, since it must not be turned.
   */
  private void move(boolean atStart, int stride, boolean keep) {
    int from = atStart ? low : high;
    int holder = nodes[from];
    int next = nodes[from + stride];
    boolean borrows = directed && path.pointsOn()[Math.min(from, from + stride)] != stride > 0;
    holdAt(holder);
    if (borrows) {
      steps.introduce(next, holder, next);
    }
    steps.pass(holder, next, otherEnd(holder), keep);
    if (borrows) {
      reverse(holder, next);
      steps.fuse(next, holder);
    }
    low += atStart ? stride : 0;
    high += atStart ? 0 : stride;
    tail = next;
  }

  private void holdAt(int end) {
    if (directed && tail != end) {
      reverse(tail, end);
    }
    tail = end;
  }

  private void reverse(int from, int to) {
    steps.add(new Step<Integer>(Primitive.REVERSAL, from, to, null));
  }

  private int hopTail() {
    return path.pointsOn()[low] ? nodes[low] : nodes[high];
  }

  private int otherEnd(int end) {
    return nodes[low] ^ nodes[high] ^ end;
  }
}
