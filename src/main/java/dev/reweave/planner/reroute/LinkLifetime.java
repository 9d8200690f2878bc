package dev.reweave.planner.reroute;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One link between two nodes, from the move that makes it to the move that takes it. */
final class LinkLifetime {
  static final double START = 0;
  static final double END = 1;

  final int one;
  final int other;

  /** The moves that need this link and leave it in place. */
  final List<Move> users = new ArrayList<>(0);

  double born = START;
  double dies = END;
  @Nullable Move maker;
  @Nullable Move taker;
  boolean listed;

  LinkLifetime(int one, int other) {
    this.one = one;
    this.other = other;
  }

  int otherEnd(int end) {
    return one ^ other ^ end;
  }

  /** The time by which the link must exist. */
  double firstNeeded() {
    double first = taker == null ? END : taker.time;
    for (Move user : users) {
      first = Math.min(first, user.time);
    }
    return first;
  }

  /** The time from which the link may go. */
  double lastNeeded() {
    Move last = lastUser();
    return last == null ? born : last.time;
  }

  @Nullable Move lastUser() {
    Move last = null;
    for (Move user : users) {
      last = last == null || user.time > last.time ? user : last;
    }
    return last;
  }

  /** Whether this is only a place on the way between two moves. */
  boolean isPassing() {
    return users.isEmpty() && maker != null && taker != null;
  }
}
