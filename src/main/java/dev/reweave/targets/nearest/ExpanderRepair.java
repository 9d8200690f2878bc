package dev.reweave.targets.nearest;

import dev.reweave.rules.Budget;
import dev.reweave.rules.OverlayRules;
import dev.reweave.targets.resilience.Blocks;
import dev.reweave.targets.wiring.Wiring;
import dev.reweave.topology.Adjacency;
import dev.reweave.topology.Topology;
import dev.reweave.topology.walk.Distances;
import dev.reweave.topology.walk.Forest;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * Makes a topology an expander by few changes: every node gets the degree, none is a cut node, and
 * no path is much longer than in a random graph. A topology that is one is left alone.
 */
public final class ExpanderRepair {
  private static final int PARTNERS_TRIED = 64;

  /** The first rounds cross one pair of links each. After them each crosses twice as many. */
  private static final int GENTLE_ROUNDS = 8;

  private final Wiring graph;
  private final Random random;
  private final int longestPath;
  private final Budget budget;

  private ExpanderRepair(Wiring graph, int degree, Random random, Budget budget) {
    this.budget = budget;
    this.graph = graph;
    this.random = random;
    // By Bollobas and de la Vega, a random regular graph stays within a few links of this.
    double size = Math.max(3, graph.size());
    longestPath =
        2
            + (int)
                Math.ceil(StrictMath.log(size * StrictMath.log(size)) / StrictMath.log(degree - 1));
  }

  /** Nothing if the nodes' limits, or the pairs that cannot be linked, leave none to be found. */
  public static Optional<Topology> of(
      Topology present, int degree, long seed, OverlayRules rules, Budget budget) {
    int wanted = Math.min(degree, present.nodeCount() - 1);
    if (IntStream.range(0, present.nodeCount()).allMatch(node -> rules.limitOf(node) < wanted)) {
      return Optional.empty();
    }
    Wiring graph = new Wiring(present, rules, wanted, false);
    graph.trim();
    ExpanderRepair repair =
        new ExpanderRepair(graph, degree, new Random(seed ^ present.hashCode()), budget);
    long mostCrossings = 16L * Math.max(wanted, Math.min(degree, 8)) * graph.size();
    long crossings = 1;
    for (int round = 0; crossings <= mostCrossings; round++) {
      repair.fill();
      OptionalInt weak = repair.weakSpot();
      if (weak.isEmpty()) {
        return Optional.of(graph.toTopology());
      }
      repair.cross(weak.getAsInt());
      for (long more = 1; more < crossings; more++) {
        repair.cross(repair.anyNode());
      }
      crossings *= round < GENTLE_ROUNDS ? 1 : 2;
    }
    return Optional.empty();
  }

  /** Goes on until no move is left, so that a second run finds none either. */
  private void fill() {
    graph.pairUp(graph::room, PARTNERS_TRIED, random);
    for (boolean moved = true; moved; ) {
      moved = false;
      int[] lacking =
          IntStream.range(0, graph.size()).filter(node -> graph.room(node) > 0).toArray();
      for (int node : lacking) {
        budget.checkpoint();
        for (int at = 0; at < lacking.length && graph.room(node) > 0; at++) {
          moved |= graph.link(node, lacking[at]);
        }
        moved |= graph.room(node) > 1 && splice(node, node);
        for (int at = 0; at < lacking.length && graph.room(node) > 0; at++) {
          moved |=
              graph.room(lacking[at]) > 0
                  && graph.isBarred(node, lacking[at])
                  && splice(node, lacking[at]);
        }
      }
    }
  }

  /** Cuts a link, and gives one end to each of two nodes, which may be the same. */
  private boolean splice(int node, int second) {
    int first = anyNode();
    for (int turn = 0; turn < graph.size(); turn++) {
      int one = (first + turn) % graph.size();
      for (int at = 0; at < graph.degree(one) && graph.suits(node, one); at++) {
        int other = graph.neighbour(one, at);
        if (graph.suits(second, other)) {
          graph.unlink(one, other);
          return graph.link(node, one) && graph.link(second, other);
        }
      }
    }
    return false;
  }

  /** A node at the end of a long path, or far out if the graph can be split. */
  private OptionalInt weakSpot() {
    Adjacency now = new Adjacency(graph.size(), graph.pairs());
    Distances distances = Distances.estimate(now, graph.size());
    if (!new Blocks(now, graph.size()).areOne()) {
      return OptionalInt.of(new Forest(now, graph.size(), anyNode()).last());
    }
    return distances.atLeast() > longestPath
        ? OptionalInt.of(distances.from())
        : OptionalInt.empty();
  }

  /** Has one of a node's links change ends with a random other. */
  private void cross(int one) {
    budget.checkpoint();
    int other = anyNode();
    if (graph.degree(one) > 0 && graph.degree(other) > 0 && graph.suits(one, other)) {
      int oneEnd = graph.neighbour(one, random.nextInt(graph.degree(one)));
      int otherEnd = graph.neighbour(other, random.nextInt(graph.degree(other)));
      if (graph.suits(oneEnd, otherEnd)) {
        graph.unlink(one, oneEnd);
        graph.unlink(other, otherEnd);
        graph.link(one, other);
        graph.link(oneEnd, otherEnd);
      }
    }
  }

  private int anyNode() {
    return random.nextInt(graph.size());
  }
}
