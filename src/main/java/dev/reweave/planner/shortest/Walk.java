package dev.reweave.planner.shortest;

import dev.reweave.primitive.Steps;
import dev.reweave.topology.Links;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/** The two ends of one link on their way along a {@link Route}, one step at a time. */
final class Walk {
  private final Steps steps;

  /** Each way is a stack of nodes, with the end's present place on top. */
  private final IntArrayList toTail = new IntArrayList();

  private final IntArrayList toHead = new IntArrayList();
  private boolean mustCopy;
  private boolean tailGoesFirst;

  Walk(Route route, Steps steps) {
    this.steps = steps;
    int[] path = route.path();
    for (int at = 0; at <= route.hop(); at++) {
      toTail.push(path[at]);
    }
    for (int at = path.length - 1; at > route.hop(); at--) {
      toHead.push(path[at]);
    }
    mustCopy = !route.consumes();
    // The tail end should move last, but a copy is best made by the node that the link points from.
    tailGoesFirst = mustCopy && Links.tail(route.link()) == path[route.hop()];
  }

  int oneEnd() {
    return toTail.topInt();
  }

  int otherEnd() {
    return toHead.topInt();
  }

  boolean isUnderWay() {
    return mustCopy || toTail.size() > 1 || toHead.size() > 1;
  }

  void advance() {
    if (canMove(toTail, toHead) && (tailGoesFirst || !canMove(toHead, toTail))) {
      move(toTail, toHead);
    } else if (canMove(toHead, toTail)) {
      move(toHead, toTail);
    } else if (toTail.size() > 1 && toHead.size() > 1) {
      // Each end wants the other's place, and ends are interchangeable.
      toTail.popInt();
      toHead.popInt();
    } else if (toTail.size() > 1 || toHead.size() > 1) {
      relay(toTail.size() > 1 ? toTail : toHead, toTail.size() > 1 ? toHead : toTail);
    } else {
      steps.introduce(oneEnd(), otherEnd(), oneEnd());
      mustCopy = false;
    }
  }

  private static boolean canMove(IntArrayList way, IntArrayList other) {
    return way.size() > 1 && way.peekInt(1) != other.topInt();
  }

  private void move(IntArrayList way, IntArrayList other) {
    steps.pass(way.popInt(), way.topInt(), other.topInt(), mustCopy);
    mustCopy = false;
    tailGoesFirst = false;
  }

  /** An end that has arrived is in the way: it runs on, and the blocked end takes its place. */
  private static void relay(IntArrayList blocked, IntArrayList arrived) {
    int place = blocked.popInt();
    int destination = arrived.popInt();
    arrived.addAll(blocked);
    blocked.clear();
    blocked.push(destination);
    blocked.push(place);
  }
}
