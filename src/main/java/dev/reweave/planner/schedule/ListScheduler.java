package dev.reweave.planner.schedule;

import static java.util.Objects.requireNonNullElse;

import dev.reweave.planner.Monitor;
import dev.reweave.primitive.Step;
import dev.reweave.primitive.Steps;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;

/**
 * Gives each step the first round in which its nodes are free and all that it waits for is done,
 * longest chain first. It then packs the result toward the end and back in turn, which never adds a
 * round and usually saves some.
 */
final class ListScheduler {
  /**
   * A step's row: its three nodes, the two steps that it awaits for room, and the range of those
   * for links.
   */
  private static final int ROOM = 3;

  private static final int FIRST_AWAITED = 5;
  private static final int AWAITED_COUNT = 6;
  private static final int ROW = 7;

  private final int nodeCount;
  private final int count;
  private final int[] rows;
  private final int[] awaitedForLinks;
  private final Monitor monitor;

  ListScheduler(int nodeCount, Steps steps, LinkDependencies links, int[] room, Monitor monitor) {
    this.nodeCount = nodeCount;
    this.monitor = monitor;
    awaitedForLinks = links.awaited.elements();
    count = steps.size();
    rows = new int[ROW * count];
    for (int index = 0; index < count; index++) {
      Step<Integer> step = steps.get(index);
      rows[ROW * index] = step.actor();
      rows[ROW * index + 1] = step.peer();
      rows[ROW * index + 2] = requireNonNullElse(step.subject(), step.actor());
      System.arraycopy(room, 2 * index, rows, ROW * index + ROOM, 2);
      rows[ROW * index + FIRST_AWAITED] = links.starts[index];
      rows[ROW * index + AWAITED_COUNT] = 2 + links.starts[index + 1] - links.starts[index];
    }
  }

  /** The steps' indexes by round, after at most so many packings. */
  int[] order(int packings) {
    int[] rounds = forwards(highestFirst(chainLengths()));
    int idle = 0;
    for (int packing = 0; packing < packings && idle < 2; packing++) {
      int before = highest(rounds);
      rounds = forwards(highestFirst(backwards(highestFirst(rounds))));
      idle = highest(rounds) < before ? 0 : idle + 1;
    }
    return IntArrays.reverse(highestFirst(rounds));
  }

  /** For each step, the longest chain of steps that wait for it. */
  private int[] chainLengths() {
    int[] lengths = new int[count];
    for (int step = count - 1; step >= 0; step--) {
      raiseAwaited(step, lengths, lengths[step] + 1);
    }
    return lengths;
  }

  private int[] forwards(int[] order) {
    Timetable timetable = new Timetable(nodeCount);
    int[] rounds = new int[count];
    for (int step : order) {
      int earliest = 0;
      for (int at = 0; at < awaitedCount(step); at++) {
        int awaited = awaited(step, at);
        earliest =
            awaited == RoomDependencies.NONE ? earliest : Math.max(earliest, rounds[awaited] + 1);
      }
      rounds[step] = book(timetable, step, earliest);
    }
    return rounds;
  }

  /** Rounds counted from the end. */
  private int[] backwards(int[] order) {
    Timetable timetable = new Timetable(nodeCount);
    int[] rounds = new int[count];
    for (int step : order) {
      rounds[step] = book(timetable, step, rounds[step]);
      raiseAwaited(step, rounds, rounds[step] + 1);
    }
    return rounds;
  }

  private int book(Timetable timetable, int step, int earliest) {
    monitor.checkpoint(step);
    return timetable.book(rows[ROW * step], rows[ROW * step + 1], rows[ROW * step + 2], earliest);
  }

  private void raiseAwaited(int step, int[] values, int least) {
    for (int at = 0; at < awaitedCount(step); at++) {
      int awaited = awaited(step, at);
      if (awaited != RoomDependencies.NONE) {
        values[awaited] = Math.max(values[awaited], least);
      }
    }
  }

  private int awaitedCount(int step) {
    return rows[ROW * step + AWAITED_COUNT];
  }

  private int awaited(int step, int at) {
    return at < 2
        ? rows[ROW * step + ROOM + at]
        : awaitedForLinks[rows[ROW * step + FIRST_AWAITED] + at - 2];
  }

  /** A counting sort of the steps, which keeps equal ones in their order. */
  private static int[] highestFirst(int[] values) {
    int top = highest(values);
    int[] next = new int[top + 2];
    for (int value : values) {
      next[top - value + 1]++;
    }
    for (int rank = 0; rank <= top; rank++) {
      next[rank + 1] += next[rank];
    }
    int[] order = new int[values.length];
    for (int step = 0; step < values.length; step++) {
      order[next[top - values[step]]++] = step;
    }
    return order;
  }

  private static int highest(int[] values) {
    return Arrays.stream(values).max().orElse(0);
  }
}
