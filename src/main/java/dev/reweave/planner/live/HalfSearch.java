package dev.reweave.planner.live;

import static java.util.Objects.requireNonNull;

import dev.reweave.planner.constraints.Breach;
import dev.reweave.planner.model.Profile;
import dev.reweave.planner.schedule.Reordering;
import dev.reweave.primitive.Steps;
import dev.reweave.topology.Links;
import dev.reweave.topology.Topology;
import java.util.Arrays;
import java.util.Random;

/** Tries recipes on one half until a budget of work is spent, and keeps the best result. */
final class HalfSearch {
  /** In link ends looked at; a few seconds. The first attempt is always made. */
  private static final long BUDGET = 80_000_000;

  /**
   * What an attempt counts against the budget for each step that it makes, and each link that it
   * loads.
   */
  private static final int WORK_PER_STEP = 100;

  private static final int WORK_PER_LINK = 40;

  /** The first is the best single guess for a long graph. */
  private static final int[] LANES_IF_LONG = {16, 4, 0, 1};

  private static final int[] NO_LANES = {0};

  /** The best recipe is tried again with these shares of its own rounds as the horizon. */
  private static final double[] HORIZON_SHARES = {
    0.8, 0.6, 1.0, 0.7, 0.5, 0.9, 0.65, 0.75, 0.55, 0.85
  };

  /**
   * The first horizon, in rounds for each hop of a path: for its own steps, and for each link per
   * node.
   */
  private static final double ROUNDS_PER_HOP = 1.5;

  private static final double ROUNDS_PER_HOP_AND_LINK = 2.4;
  private static final double ROUNDS_PER_HOP_OF_SKIP_LINKS = 4;
  private static final int SAMPLED_LINKS = 16;

  private final Half half;
  private final Topology start;
  private long spent;

  /**
   * @param own the half's steps, reordered
   * @param later what takes down the first half's skip links, which is left to the second
   */
  record Result(int lanes, Profile own, Steps later, boolean allowed, boolean isWhole) {
    /** Half the rounds are worth four times the steps. */
    double cost() {
      return allowed
          ? own.rounds() * Math.sqrt(own.length() + (double) later.size())
          : Double.MAX_VALUE;
    }

    Result orBetter(Result other) {
      return other.cost() < cost() || !isWhole ? other : this;
    }
  }

  /** {@code start} is the topology at which the half starts in real time. */
  HalfSearch(Half half, Topology start) {
    this.half = half;
    this.start = start;
  }

  Result search() {
    if (half.links().length == 0) {
      return new Result(
          0, Profile.of(start.degrees(), half.constraints(), new Steps()), new Steps(), true, true);
    }
    double hopsIfShort = Integer.SIZE - Integer.numberOfLeadingZeros(half.nodeCount());
    double hops = meanHops();
    double expectedHops = Math.min(hops, hopsIfShort);
    int[] choices = hops > hopsIfShort ? LANES_IF_LONG : NO_LANES;
    Result best = attempt(firstRecipe(choices[0], expectedHops));
    for (int at = 1; at < choices.length && (spent < BUDGET || !best.allowed); at++) {
      best = best.orBetter(attempt(firstRecipe(choices[at], expectedHops)));
    }
    for (int at = 0; at < HORIZON_SHARES.length && spent < BUDGET; at++) {
      best =
          best.orBetter(
              attempt(
                  new Recipe(
                      best.lanes, Math.max(1, best.own.rounds()) * HORIZON_SHARES[at], at + 1L)));
    }
    return best;
  }

  private Recipe firstRecipe(int lanes, double hops) {
    int busiestEnd = Arrays.stream(Links.degrees(half.nodeCount(), half.links())).max().orElse(0);
    double perHop =
        ROUNDS_PER_HOP
            + ROUNDS_PER_HOP_AND_LINK * half.links().length / half.nodeCount()
            + (lanes > 0 ? ROUNDS_PER_HOP_OF_SKIP_LINKS : 0);
    // Direction about doubles the steps.
    return new Recipe(lanes, Math.max(busiestEnd, perHop * hops) * (start.directed() ? 2 : 1), 0);
  }

  private Result attempt(Recipe recipe) {
    Growth.Attempt attempt = new Growth(half, recipe).run();
    if (!attempt.isWhole()) {
      spent += attempt.work();
      return new Result(
          0,
          Profile.of(start.degrees(), half.constraints(), new Steps()),
          new Steps(),
          false,
          false);
    }
    Steps own = attempt.makes();
    if (half.removes()) {
      own.addAll(attempt.removals());
    }
    spent +=
        attempt.work()
            + (long) WORK_PER_STEP * own.size()
            + (long) WORK_PER_LINK * start.linkCount();
    Profile reordered = new Reordering(start, half.constraints(), half.monitor()).improve(own);
    Steps later = half.removes() ? new Steps() : attempt.removals();
    Profile chosen =
        meetsDemands(reordered.steps(), later)
            ? reordered
            : Profile.of(start.degrees(), half.constraints(), own);
    return new Result(
        recipe.lanes(),
        chosen,
        later,
        chosen.isAllowed() && meetsDemands(chosen.steps(), later),
        true);
  }

  private boolean meetsDemands(Steps own, Steps later) {
    if (!half.constraints().demands().any()) {
      return true;
    }
    Steps all = new Steps();
    all.addAll(own);
    all.addAll(later);
    return Breach.in(start, all, half.constraints().demands()).isEmpty();
  }

  private double meanHops() {
    PathSearch search =
        new PathSearch(
            new GrowthGraph(half.nodeCount(), half.base().links(), new long[0]),
            new byte[half.nodeCount()],
            0);
    return new Random(0)
        .ints(SAMPLED_LINKS, 0, half.links().length)
        .mapToLong(at -> half.links()[at])
        .mapToInt(
            link ->
                requireNonNull(
                        search.find(
                            Links.tail(link),
                            Links.head(link),
                            PathSearch.Lean.ANY,
                            PathSearch.UNLIMITED,
                            true))
                    .hops())
        .average()
        .orElse(0);
  }
}
