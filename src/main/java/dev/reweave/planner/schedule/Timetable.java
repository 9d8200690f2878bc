package dev.reweave.planner.schedule;

import java.util.Arrays;

/**
 * In which rounds each node is taken, as bitmaps that grow on demand. Rounds count from 0. Where
 * the bitmaps would grow too large, later rounds are only appended, and no gap in them is filled.
 */
public final class Timetable {
  /** Most plans end within so many words of rounds, which lie side by side in one cache line. */
  private static final int EARLY_WORDS = 8;

  /** Later words for all nodes together: 128 MiB. */
  private static final int MAX_LATE_WORDS = 1 << 24;

  /** Bounds the time that one booking at a busy node takes. */
  private static final int MAX_WORDS_PER_NODE = 512;

  private static final long[] FREE = new long[0];

  private final long[] early;
  private final long[][] late;
  private final int wordsPerNode;

  /** For each node, the round after the last that it has beyond the bitmaps. */
  private final int[] appended;

  public Timetable(int nodeCount) {
    early = new long[EARLY_WORDS * nodeCount];
    late = new long[nodeCount][];
    Arrays.fill(late, FREE);
    appended = new int[nodeCount];
    wordsPerNode = EARLY_WORDS + Math.min(MAX_WORDS_PER_NODE, MAX_LATE_WORDS / nodeCount);
  }

  /**
   * Takes the first round from {@code earliest} on in which all three are free. They may repeat.
   */
  public int book(int actor, int peer, int subject, int earliest) {
    long tooEarly = (1L << earliest) - 1;
    for (int word = earliest / Long.SIZE; word < wordsPerNode; word++, tooEarly = 0) {
      long bit =
          Long.lowestOneBit(
              ~(tooEarly | wordOf(actor, word) | wordOf(peer, word) | wordOf(subject, word)));
      if (bit != 0) {
        take(actor, word, bit);
        take(peer, word, bit);
        take(subject, word, bit);
        return word * Long.SIZE + Long.numberOfTrailingZeros(bit);
      }
    }
    int round =
        Math.max(
            Math.max(earliest, wordsPerNode * Long.SIZE),
            Math.max(appended[actor], Math.max(appended[peer], appended[subject])));
    appended[actor] = round + 1;
    appended[peer] = round + 1;
    appended[subject] = round + 1;
    return round;
  }

  private long wordOf(int node, int word) {
    if (word < EARLY_WORDS) {
      return early[EARLY_WORDS * node + word];
    }
    return word - EARLY_WORDS < late[node].length ? late[node][word - EARLY_WORDS] : 0;
  }

  private void take(int node, int word, long bit) {
    if (word < EARLY_WORDS) {
      early[EARLY_WORDS * node + word] |= bit;
      return;
    }
    if (word - EARLY_WORDS >= late[node].length) {
      late[node] = Arrays.copyOf(late[node], Math.min(wordsPerNode, word + word / 2) - EARLY_WORDS);
    }
    late[node][word - EARLY_WORDS] |= bit;
  }
}
