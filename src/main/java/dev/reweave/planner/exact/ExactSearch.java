package dev.reweave.planner.exact;

import dev.reweave.planner.model.Instance;
import dev.reweave.planner.model.Shortlist;
import dev.reweave.primitive.Primitive;
import dev.reweave.primitive.Step;
import dev.reweave.primitive.Steps;
import dev.reweave.topology.Links;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;

/**
 * Iterative deepening over all legal steps, pruned by max(missing, excess) and by a table of the
 * graphs already refuted. It finds a shortest plan within the degree limits, in exponential time
 * and at most 34 MB. Graphs are told apart by a 128-bit hash.
 */
public final class ExactSearch {
  private static final int MAX_NODES = 64;
  private static final int MAX_DEPTH = 60;
  private static final int TINY_NODES = 6;
  private static final long FULL_BUDGET = 400_000_000;
  private static final long TINY_BUDGET = 10_000_000;
  private static final long SMALL_BUDGET = 300_000;
  private static final int MAX_TABLE_BITS = 21;
  private static final int NONE = -1;

  private final Instance instance;
  private final int size;
  private final int[] counts;
  private final int[] goal;
  private final int[] degrees;

  /** For each node, a bit for each node that it has a link to. */
  private final long[] targets;

  private final long[] tags;
  private final List<Step<Integer>> lastFirst = new ArrayList<>();
  private long[] seenHashes = new long[0];
  private byte[] seenDepths = new byte[0];
  private long hash;
  private long check;
  private int missing;
  private int excess;
  private long workLeft;

  private ExactSearch(Instance instance, long budget) {
    this.instance = instance;
    size = instance.nodeCount;
    counts = new int[size * size];
    goal = new int[size * size];
    degrees = new int[size];
    targets = new long[size];
    tags = new SplittableRandom(0).longs(2L * size * size).toArray();
    workLeft = budget;
    for (long link : instance.target.links()) {
      goal[cell(Links.tail(link), Links.head(link))]++;
    }
    missing = instance.target.linkCount();
    for (long link : instance.source.links()) {
      change(Links.tail(link), Links.head(link), 1);
    }
  }

  /**
   * Offers a shortest plan if it finds one shorter than the shortlist's, and returns the bound
   * proved.
   */
  public static int improve(
      Instance instance, Shortlist shortlist, int lowerBound, boolean thorough) {
    if (instance.nodeCount > MAX_NODES) {
      return lowerBound;
    }
    long budget =
        thorough ? FULL_BUDGET : instance.nodeCount <= TINY_NODES ? TINY_BUDGET : SMALL_BUDGET;
    ExactSearch search = new ExactSearch(instance, budget);
    int depth = lowerBound;
    for (; depth < Math.min(MAX_DEPTH, shortlist.shortest()); depth++) {
      search.growTable(budget - search.workLeft);
      if (search.solve(depth)) {
        Steps steps = new Steps();
        Collections.reverse(search.lastFirst);
        search.lastFirst.forEach(steps::add);
        shortlist.offer(steps);
        break;
      }
      if (search.workLeft < 0) {
        break;
      }
    }
    return depth;
  }

  public static String whyUnproved(Instance instance, int lowerBound) {
    String cause =
        instance.nodeCount > MAX_NODES
            ? "takes at most " + MAX_NODES + " nodes"
            : lowerBound >= MAX_DEPTH
                ? "looks at most " + MAX_DEPTH + " steps deep"
                : "used up its budget of work";
    return "The exact search "
        + cause
        + ", so this is the best plan found. No plan has fewer than "
        + lowerBound
        + " steps.";
  }

  private void growTable(long workSoFar) {
    int slots =
        1 << Math.min(MAX_TABLE_BITS, Math.max(14, 66 - Long.numberOfLeadingZeros(workSoFar)));
    if (slots > seenDepths.length) {
      seenHashes = new long[2 * slots];
      seenDepths = new byte[slots];
    }
  }

  private boolean solve(int stepsLeft) {
    if (missing == 0 && excess == 0) {
      return true;
    }
    int slot = (int) (hash >>> 40) & (seenDepths.length - 1);
    if (seenHashes[2 * slot] == hash
        && seenHashes[2 * slot + 1] == check
        && seenDepths[slot] >= stepsLeft) {
      return false;
    }
    for (int actor = 0; actor < size && workLeft >= 0; actor++) {
      for (long peers = targets[actor]; peers != 0; peers &= peers - 1) {
        if (solveBy(actor, Long.numberOfTrailingZeros(peers), stepsLeft - 1)) {
          return true;
        }
      }
    }
    seenHashes[2 * slot] = hash;
    seenHashes[2 * slot + 1] = check;
    seenDepths[slot] = (byte) stepsLeft;
    return false;
  }

  private boolean solveBy(int actor, int peer, int stepsLeft) {
    for (long subjects = targets[actor] & ~(1L << peer); subjects != 0; subjects &= subjects - 1) {
      int subject = Long.numberOfTrailingZeros(subjects);
      if (attempt(Primitive.DELEGATION, actor, peer, subject, subject, stepsLeft)
          || attempt(Primitive.INTRODUCTION, actor, peer, NONE, subject, stepsLeft)) {
        return true;
      }
    }
    return attempt(Primitive.INTRODUCTION, actor, peer, NONE, actor, stepsLeft)
        || (counts[cell(actor, peer)] > 1
            && attempt(Primitive.FUSION, actor, peer, peer, NONE, stepsLeft))
        || (instance.directed && attempt(Primitive.REVERSAL, actor, peer, peer, actor, stepsLeft));
  }

  /**
   * Tries the step that takes the actor's link to one node and gives the peer a link to another.
   */
  private boolean attempt(
      Primitive type, int actor, int peer, int consumed, int created, int stepsLeft) {
    instance.monitor.checkpoint((int) workLeft--);
    int removal =
        consumed == NONE ? 0 : counts[cell(actor, consumed)] > goal[cell(actor, consumed)] ? -1 : 1;
    int addition =
        created == NONE ? 0 : counts[cell(peer, created)] < goal[cell(peer, created)] ? -1 : 1;
    if (Math.max(
            missing + Math.max(0, removal) + Math.min(0, addition),
            excess + Math.min(0, removal) + Math.max(0, addition))
        > stepsLeft) {
      return false;
    }
    change(actor, consumed, -1);
    change(peer, created, 1);
    boolean fits =
        !type.hasSubject()
            || (instance.constraints.rules().allows(peer, created)
                && degrees[peer] <= instance.constraints.limitOf(peer)
                && (type == Primitive.DELEGATION
                    || degrees[created] <= instance.constraints.limitOf(created)));
    boolean solved = fits && solve(stepsLeft);
    change(peer, created, -1);
    change(actor, consumed, 1);
    if (solved) {
      lastFirst.add(
          new Step<Integer>(
              type, actor, peer, type.hasSubject() ? Integer.valueOf(created) : null));
    }
    return solved;
  }

  private void change(int tail, int head, int by) {
    if (head == NONE) {
      return;
    }
    int cell = cell(tail, head);
    int before = counts[cell] - goal[cell];
    counts[cell] += by;
    missing += Math.max(0, -before - by) - Math.max(0, -before);
    excess += Math.max(0, before + by) - Math.max(0, before);
    degrees[tail] += by;
    degrees[head] += by;
    hash += by * tags[2 * cell];
    check += by * tags[2 * cell + 1];
    if (counts[cell] == Math.max(0, by)) {
      targets[tail] ^= 1L << head;
      targets[head] ^= instance.directed ? 0 : 1L << tail;
    }
  }

  private int cell(int tail, int head) {
    return instance.directed || tail < head ? tail * size + head : head * size + tail;
  }
}
