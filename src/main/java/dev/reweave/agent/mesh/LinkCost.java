package dev.reweave.agent.mesh;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;

/** A link's cost for Babel: its round trip in milliseconds, and 1 for the node on the way. */
final class LinkCost {
  static final int BEFORE_FIRST_ECHO = 1000;

  /**
   * So that a path of dozens of such links stays below the cost of a retiring one and Babel's
   * infinity.
   */
  private static final int HIGHEST = 1000;

  /** Two minutes of checks. A full queue delays most echoes, but seldom all for so long. */
  private static final int SAMPLES = 60;

  private final Deque<Duration> recent = new ArrayDeque<>();

  /** The lowest recent echo counts, and only a clear change, so that noise moves no route. */
  int after(Duration echo, int surcharge, int present) {
    recent.addFirst(echo);
    if (recent.size() > SAMPLES) {
      recent.removeLast();
    }
    int cost = surcharge + (int) Math.min(HIGHEST, 1 + Collections.min(recent).toMillis());
    return cost - present > 4 + present / 10 || present - cost > 1 + present / 20 ? cost : present;
  }
}
