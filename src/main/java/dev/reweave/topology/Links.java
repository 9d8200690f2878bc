package dev.reweave.topology;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Packs a link into one long, so that millions of them fit a sorted primitive array. */
public final class Links {
  private Links() {}

  public static long of(int tail, int head) {
    return (long) tail << 32 | head;
  }

  /** The same value for both orders of the ends. */
  public static long pair(int one, int other) {
    return one < other ? of(one, other) : of(other, one);
  }

  public static long key(boolean directed, int tail, int head) {
    return directed ? of(tail, head) : pair(tail, head);
  }

  public static int tail(long link) {
    return (int) (link >>> 32);
  }

  public static int head(long link) {
    return (int) link;
  }

  public static int otherEnd(long link, int end) {
    return tail(link) ^ head(link) ^ end;
  }

  public static long reversed(long link) {
    return of(head(link), tail(link));
  }

  /** The number of link ends at each node. */
  public static int[] degrees(int nodeCount, long[] links) {
    int[] degrees = new int[nodeCount];
    for (long link : links) {
      degrees[tail(link)]++;
      degrees[head(link)]++;
    }
    return degrees;
  }

  /** The multiset difference of two sorted arrays. */
  public static long[] minus(long[] these, long[] those) {
    LongArrayList rest = new LongArrayList();
    int at = 0;
    for (long link : these) {
      while (at < those.length && those[at] < link) {
        at++;
      }
      if (at < those.length && those[at] == link) {
        at++;
      } else {
        rest.add(link);
      }
    }
    return rest.toLongArray();
  }

  /** A sorted array without its repeats. */
  public static long[] distinct(long[] sorted) {
    return IntStream.range(0, sorted.length)
        .filter(at -> at == 0 || sorted[at] != sorted[at - 1])
        .mapToLong(at -> sorted[at])
        .toArray();
  }

  public static long[] concat(long[] first, long[] second) {
    long[] all = Arrays.copyOf(first, first.length + second.length);
    System.arraycopy(second, 0, all, first.length, second.length);
    return all;
  }
}
