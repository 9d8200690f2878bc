package dev.reweave.targets.fastest;

import dev.reweave.refusal.ErrorCode;
import dev.reweave.refusal.Refusal;
import dev.reweave.rules.Obstacle;
import dev.reweave.rules.OverlayRules;
import dev.reweave.topology.Links;
import dev.reweave.topology.Topology;
import dev.reweave.topology.latency.Latency;
import dev.reweave.topology.latency.RoundTripTable;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.LongFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** The shape {@code fastest}. */
public final class Fastest {
  public static final int LEAST_DEGREE = 3;
  private static final IntList ANYWHERE = IntList.of();

  /** The prices of a changed link that are tried in turn, each going on from the last result. */
  private static final double[] PRICES = {0.04, 0.01, 0};

  /** The price while the limits call for changes. */
  private static final double REPAIR_PRICE = 0.06;

  private static final int TOUCHED_BY_JOIN = 6;

  /** The first topology is built link by link, outside the bounded work of the search. */
  private static final int MOST_LINKS = 100_000;

  /** About a minute. */
  private static final long MOST_WORK = 1_600_000_000;

  /** About half a second. */
  private static final long QUICK_WORK = 25_000_000;

  private static final double WARMEST = 0.015;
  private static final double COLDEST = 0.0003;

  private final Requirements needs;
  private final long seed;
  private final long work;

  public Fastest(
      Topology present,
      int degree,
      int failures,
      long seed,
      OverlayRules rules,
      Runnable checkpoint) {
    if (present.directed()) {
      throw Refusal.invalid(
          "The shape 'fastest' needs an undirected overlay, since a round trip uses a link both"
              + " ways. Choose another shape.");
    }
    if (present.nodeCount() > RoundTripTable.MOST_NAMES) {
      throw new Refusal(
          ErrorCode.TOO_LARGE,
          "The shape 'fastest' takes up to "
              + RoundTripTable.MOST_NAMES
              + " nodes. Choose an expander.");
    }
    if ((long) present.nodeCount() * Math.min(degree, present.nodeCount() - 1) / 2 > MOST_LINKS) {
      throw new Refusal(
          ErrorCode.TOO_LARGE,
          "The shape 'fastest' searches among up to "
              + MOST_LINKS
              + " links, which on "
              + present.nodeCount()
              + " nodes is a 'degree' of "
              + 2 * MOST_LINKS / present.nodeCount()
              + ". Lower it; for all links, choose the shape 'mesh'.");
    }
    needs = new Requirements(present, degree, failures, rules, checkpoint);
    this.seed = seed;
    int size = present.nodeCount();
    work = Math.min(MOST_WORK, Math.min(9000L * size * size, 1_400_000L * size));
  }

  /** The fastest topology that it finds, whatever the present links. */
  public Topology fresh() {
    FirstTopology first = new FirstTopology(needs);
    long[] start = requireFound(first::fromTour, first::fromPresent);
    Annealing.Schedule schedule = new Annealing.Schedule(work, WARMEST, COLDEST, 0, ANYWHERE);
    return needs.present.withLinks(
        betterOfTwo(chain -> new Annealing(needs, start, chain).filled().run(schedule)));
  }

  /**
   * The present topology with the changes that the limits call for, and with further ones only if
   * they lower the mean by a share.
   */
  public Topology nearest(double minGain) {
    FirstTopology first = new FirstTopology(needs);
    long[] base = requireFound(first::fromPresent, first::fromTour);
    IntList touched = IntList.of(touchedBy(base));
    if (!touched.isEmpty()) {
      base = improved(base, Math.min(work, QUICK_WORK), REPAIR_PRICE, touched);
    }
    // A join should not set off a rewiring that could as well come later.
    double gain = !touched.isEmpty() && touched.size() <= TOUCHED_BY_JOIN ? 2 * minGain : minGain;
    return needs.present.withLinks(minGain >= 1 ? base : withGain(base, gain, minGain));
  }

  private long[] withGain(long[] base, double firstGain, double minGain) {
    double toBeat = meanOf(base) * (1 - firstGain);
    if (work > QUICK_WORK
        && meanOf(improved(base, QUICK_WORK, 0, ANYWHERE)) > meanOf(base) * (1 - firstGain / 4)) {
      return base;
    }
    long[] chosen = base;
    long[] latest = base;
    for (double price : PRICES) {
      latest = improved(latest, work / 2, price, ANYWHERE);
      if (meanOf(latest) < toBeat) {
        chosen = latest;
        toBeat = meanOf(latest) * (1 - minGain / 2);
      }
    }
    return chosen;
  }

  /** The ends of the links that differ from the present ones, or that are failing. */
  private int[] touchedBy(long[] pairs) {
    long[] present = needs.present.links();
    return LongStream.concat(
            Arrays.stream(Links.concat(Links.minus(pairs, present), Links.minus(present, pairs))),
            needs.rules.pairsWith(Obstacle.FAILING))
        .mapToObj(link -> IntStream.of(Links.tail(link), Links.head(link)))
        .flatMapToInt(ends -> ends)
        .sorted()
        .distinct()
        .toArray();
  }

  private long[] improved(long[] start, long budget, double price, IntList focus) {
    double warmest = budget > QUICK_WORK || budget >= work / 2 ? WARMEST : COLDEST;
    Annealing.Schedule schedule = new Annealing.Schedule(budget, warmest, COLDEST, price, focus);
    return betterOfTwo(chain -> new Annealing(needs, start, chain).run(schedule));
  }

  private long[] betterOfTwo(LongFunction<Annealing.Result> run) {
    return LongStream.of(2 * seed, 2 * seed + 1)
        .parallel()
        .mapToObj(run)
        .min(Comparator.comparingDouble(Annealing.Result::cost))
        .orElseThrow()
        .pairs()
        .toLongArray();
  }

  private double meanOf(long[] pairs) {
    return Latency.of(needs.present.withLinks(pairs), needs.roundTrips)
        .map(Latency::meanMillis)
        .orElse(0.0);
  }

  private long[] requireFound(
      Supplier<Optional<long[]>> preferred, Supplier<Optional<long[]>> other) {
    List<String> unknown = nodesWithFewerKnownThan(needs.paths);
    if (unknown.isEmpty()) {
      Optional<long[]> found = preferred.get().or(other);
      if (found.isPresent()) {
        return found.get();
      }
      unknown = nodesWithFewerKnownThan(needs.size() - 1);
    }
    throw unknown.isEmpty()
        ? new Refusal(
            ErrorCode.DEGREE_LIMIT,
            "No topology was found that survives %d %s within the nodes' limits. Raise 'degree', max-links or maxDegree."
                .formatted(needs.failures, needs.failures == 1 ? "failure" : "failures"))
        : Refusal.naming(
            ErrorCode.ROUND_TRIPS_UNKNOWN,
            "Too few round trips are known for {nodes}. Upload them, or set"
                + " reweave.node.measure=true on the agents.",
            unknown);
  }

  /** Pairs that cannot be linked anyway count as known. */
  private List<String> nodesWithFewerKnownThan(int least) {
    return IntStream.range(0, needs.size())
        .filter(
            node ->
                IntStream.range(0, needs.size())
                        .filter(other -> other != node && needs.roundTrips.knows(node, other))
                        .limit(least)
                        .count()
                    < least)
        .mapToObj(needs.present.names()::name)
        .toList();
  }
}
