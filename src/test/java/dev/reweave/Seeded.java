package dev.reweave;

import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Consumer;

/** Runs a property on many seeded cases. Replay a run with {@code -Dseed=N}. */
public final class Seeded {
  private Seeded() {}

  public static void check(String name, int cases, Consumer<Random> property) {
    long first = Long.getLong("seed", 1);
    System.out.println(name + ": " + cases + " cases from seed " + first);
    for (long seed = first; seed < first + cases; seed++) {
      try {
        property.accept(randomOf(seed));
      } catch (AssertionError | RuntimeException fault) {
        throw new AssertionError(name + " fails with -Dseed=" + seed + ": " + fault, fault);
      }
    }
  }

  /** So many cases with {@code -Pfull}, and otherwise a fifth of them. */
  public static int upTo(int cases) {
    return Boolean.getBoolean("allCases") ? cases : (cases + 4) / 5;
  }

  public static Random randomOf(long seed) {
    return new Random(new SplittableRandom(seed).nextLong());
  }
}
