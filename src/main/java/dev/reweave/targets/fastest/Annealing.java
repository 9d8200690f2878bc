package dev.reweave.targets.fastest;

import dev.reweave.targets.resilience.DisjointPaths;
import dev.reweave.targets.wiring.Wiring;
import dev.reweave.topology.latency.LinkMove;
import dev.reweave.topology.latency.WeightedGraph;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.longs.LongList;
import java.util.Arrays;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** One run of the search, from a topology that meets the requirements to a faster one that does. */
final class Annealing {
  private static final int STAGES = 40;

  /** The work of drawing a move and taking it back, in the steps of a search for paths. */
  private static final int WORK_OF_MOVE = 30;

  private static final int CANDIDATES = 48;

  private final Requirements needs;
  private final Wiring graph;
  private final DisjointPaths connectivity;
  private final SplittableRandom random;
  private final PathSample sample;
  private final LinkMove move;
  private final Moves moves;
  private long drawn;

  /** The links that differ from the present ones. */
  private int changes;

  private int changesByMove;
  private boolean connected;

  /**
   * How one run cools. Temperatures and price are shares of the total weight that falls to one
   * node.
   *
   * @param price of each link that differs from the present ones
   * @param focus the nodes at which most moves start, if there are any
   */
  record Schedule(long work, double warmest, double coldest, double price, IntList focus) {}

  /** Links, and their total weight with the price of their changes. */
  record Result(LongList pairs, double cost) {}

  Annealing(Requirements needs, long[] start, long seed) {
    this.needs = needs;
    random = new SplittableRandom(seed);
    graph = needs.wiringOf(start);
    connectivity = new DisjointPaths(graph);
    WeightedGraph weighted = new WeightedGraph(needs.size(), start, needs.roundTrips);
    sample = new PathSample(weighted, random);
    move = new LinkMove(weighted);
    moves = new Moves(needs, graph, random, move);
  }

  /** Each node in turn takes the link that shortens its own paths most, until none has room. */
  Annealing filled() {
    int[] order =
        IntArrays.shuffle(
            IntStream.range(0, needs.size()).toArray(), new Random(random.nextLong()));
    for (boolean added = true; added; ) {
      added = false;
      int[] open = Arrays.stream(order).filter(node -> graph.room(node) > 0).toArray();
      for (int node : open) {
        added |= graph.room(node) > 0 && addBestLink(node, open);
      }
    }
    return this;
  }

  private boolean addBestLink(int node, int[] open) {
    needs.checkpoint.run();
    int best = -1;
    long bestGain = -1;
    for (int tried = 0; tried < Math.min(CANDIDATES, 2 * open.length); tried++) {
      int other =
          tried % 2 == 0
              ? open[(node + tried / 2) % open.length]
              : needs.someNodeNear(node, random);
      if (graph.room(other) > 0 && graph.suits(node, other) && needs.allows(node, other)) {
        long gain = sample.gainOf(node, other);
        best = gain > bestGain ? other : best;
        bestGain = Math.max(gain, bestGain);
      }
    }
    if (best < 0) {
      return false;
    }
    move.clear();
    move.add(node, best);
    return sample.attempt(move, 0, this::commit);
  }

  Result run(Schedule schedule) {
    if (needs.size() < 3) {
      return new Result(LongList.of(graph.pairs()), 0);
    }
    double unit = sample.total() / needs.size();
    double price = schedule.price * unit;
    Result best = new Result(LongList.of(graph.pairs()), sample.total());
    long start = work();
    long sampledAt = start;
    for (int stage = 1; stage <= STAGES; stage++) {
      double temperature =
          unit
              * schedule.warmest
              * StrictMath.pow(schedule.coldest / schedule.warmest, (double) stage / STAGES);
      while (work() - start < schedule.work * stage / STAGES) {
        if (drawn++ % 64 == 0) {
          needs.checkpoint.run();
        }
        boolean focused = !schedule.focus.isEmpty() && random.nextInt(4) > 0;
        int node =
            focused
                ? schedule.focus.getInt(random.nextInt(schedule.focus.size()))
                : random.nextInt(needs.size());
        if (moves.draw(node)) {
          attempt(stage == STAGES ? 0 : temperature, price);
        }
      }
      double cost = sample.total() + price * changes;
      if (cost <= best.cost || !sample.isWhole()) {
        best = new Result(LongList.of(graph.pairs()), cost);
      }
      // Drawing a new sample may take about a tenth of the work.
      if (!sample.isWhole()
          && stage < STAGES
          && work() - sampledAt > 30L * PathSample.MOST_SOURCES * needs.size()) {
        sample.resample();
        sampledAt = work();
      }
    }
    return best;
  }

  private long work() {
    return sample.work() + connectivity.work() + WORK_OF_MOVE * drawn;
  }

  private void attempt(double temperature, double price) {
    changesByMove = 0;
    if (price > 0) {
      move.forEach(
          (one, other) -> changesByMove += needs.present.count(one, other) > 0 ? 1 : -1,
          (one, other) -> changesByMove += needs.present.count(one, other) > 0 ? -1 : 1);
    }
    double allowed = -temperature * StrictMath.log(1 - random.nextDouble()) - price * changesByMove;
    if (sample.attempt(move, allowed, this::commit)) {
      changes += changesByMove;
    }
  }

  /** Any new cut would part the ends of a removed link, so only those need a test. */
  private boolean commit() {
    move.forEach(graph::unlink, graph::link);
    connected = true;
    move.forEach(
        (one, other) -> connected = connected && connectivity.join(one, other, needs.paths),
        (one, other) -> {});
    if (!connected) {
      move.forEachInReverse(graph::unlink, graph::link);
    }
    return connected;
  }
}
