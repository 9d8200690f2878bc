package dev.reweave.planner.reroute;

import dev.reweave.planner.model.Instance;
import dev.reweave.planner.model.Shortlist;
import dev.reweave.planner.model.SideBySide;
import dev.reweave.primitive.Steps;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;

/**
 * Shortens an undirected plan by {@link ExchangeChain}s at random moves, within the degree limits.
 * Those that leave the length as it is are kept too, since they open the way for others.
 */
public final class Rerouting {
  /** What one exchange counts besides its searches, in link ends looked at. */
  private static final int EXCHANGE_WORK = 60;

  /** Half of the searches look at under twice so many link ends, and a few at very many. */
  private static final int LEAST_BREADTH = 30;

  /** One in so many exchanges may add a step to the shortest plan so far, to leave a dead end. */
  private static final int UPHILL_PART = 50;

  /**
   * The work without a gain after which the search ends. More costs every small plan its
   * promptness.
   */
  private static final long PATIENCE_PER_STEP = 15_000;

  private static final long MAX_PATIENCE = 8_000_000;

  /** About two seconds. Plans of thousands of steps would go on gaining a few percent. */
  private static final long MAX_WORK = 70_000_000;

  /** A longer plan would not have each of its moves tried even once. */
  private static final int MAX_LENGTH = 100_000;

  private final Instance instance;
  private final Timeline timeline;
  private final JourneySearch search;
  private final RandomGenerator random;
  private int shortest;
  private long workAtLastGain;

  private Rerouting(Instance instance, Steps plan, long seed) {
    this.instance = instance;
    random = new SplittableRandom(seed);
    timeline = new Timeline(instance, plan);
    search = new JourneySearch(timeline, instance.nodeCount, random);
    shortest = plan.size();
  }

  /** Offers shorter plans than the shortlist's shortest, if it finds any. */
  public static void improve(Instance instance, Shortlist shortlist, int lowerBound) {
    if (instance.directed
        || shortlist.shortest() <= lowerBound
        || shortlist.shortest() > MAX_LENGTH) {
      return;
    }
    Steps plan = shortlist.shortestPlan();
    SideBySide<Steps, Steps> found =
        SideBySide.run(
            () -> new Rerouting(instance, plan, 1).shorten(plan, lowerBound),
            () -> new Rerouting(instance, plan, 2).shorten(plan, lowerBound));
    shortlist.offer(found.first());
    shortlist.offer(found.second());
  }

  private Steps shorten(Steps plan, int lowerBound) {
    Steps best = plan;
    while (mayGoOn() && best.size() > lowerBound) {
      for (int tries = timeline.length(); tries > 0 && mayGoOn(); tries--) {
        tryExchange();
      }
      timeline.spreadEvenly();
      best = timeline.length() < best.size() ? timeline.steps() : best;
    }
    return best;
  }

  private boolean mayGoOn() {
    long patience = Math.min(MAX_PATIENCE, PATIENCE_PER_STEP * shortest);
    return search.work < Math.min(MAX_WORK, workAtLastGain + patience);
  }

  private void tryExchange() {
    instance.monitor.checkpoint();
    int maxLength = random.nextInt(UPHILL_PART) == 0 ? shortest + 1 : timeline.length();
    int breadth = (int) Math.min(MAX_PATIENCE, LEAST_BREADTH / random.nextDouble());
    new ExchangeChain(timeline, search, random, maxLength, breadth)
        .tryAt(timeline.move(random.nextInt(timeline.length())));
    search.work += EXCHANGE_WORK;
    if (timeline.length() < shortest) {
      shortest = timeline.length();
      workAtLastGain = search.work;
    }
  }
}
