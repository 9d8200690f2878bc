package dev.reweave.targets.fastest;

import dev.reweave.refusal.ErrorCode;
import dev.reweave.refusal.Refusal;
import dev.reweave.targets.resilience.Reinforcement;
import dev.reweave.targets.wiring.Wiring;
import dev.reweave.topology.Links;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Finds a topology that meets the requirements, however slow it is. */
record FirstTopology(Requirements needs) {

  /** The present links, with as few changes as the requirements call for. */
  Optional<long[]> fromPresent() {
    Wiring graph =
        needs.wiringOf(
            Arrays.stream(Links.distinct(needs.present.links()))
                .filter(needs.rules::allows)
                .toArray());
    for (int node = 0; node < needs.size(); node++) {
      boolean dropped = true;
      while (graph.room(node) < 0 && dropped) {
        dropped = dropOneLink(graph, node, 0);
      }
    }
    return completed(graph);
  }

  /** A path that goes on to the nearest node which it has not visited. */
  Optional<long[]> fromTour() {
    Wiring graph =
        needs.wiringOf(
            Arrays.stream(Links.distinct(needs.present.links()))
                .filter(link -> needs.keeps(Links.tail(link), Links.head(link)))
                .filter(needs.rules::allows)
                .toArray());
    BitSet open = new BitSet();
    open.set(1, needs.size());
    for (int node = 0; !open.isEmpty(); ) {
      int from = node;
      node = nearestOf(from, open::get).orElse(open.nextSetBit(0));
      if (needs.allows(from, node)) {
        graph.link(from, node);
      }
      open.clear(node);
    }
    return completed(graph);
  }

  private OptionalInt nearestOf(int node, IntPredicate wanted) {
    needs.checkpoint.run();
    OptionalInt ranked = Arrays.stream(needs.nearestTo(node)).filter(wanted).findFirst();
    return ranked.isPresent()
        ? ranked
        : IntStream.range(0, needs.size())
            .filter(other -> other != node && wanted.test(other) && needs.allows(node, other))
            .reduce(
                (best, other) ->
                    needs.roundTrips.between(node, other) < needs.roundTrips.between(node, best)
                        ? other
                        : best);
  }

  private Optional<long[]> completed(Wiring graph) {
    // The nodes with the least choice take their neighbours first.
    IntStream.range(0, needs.size())
        .boxed()
        .sorted(Comparator.comparingInt(node -> needs.nearestTo(node).length))
        .forEach(node -> giveNeighbours(graph, node));
    try {
      long[] pairs =
          Reinforcement.of(graph.toTopology(), needs.failures, needs.degree, needs.rules).links();
      return Optional.of(pairs).filter(found -> Arrays.stream(found).allMatch(needs.rules::allows));
    } catch (Refusal refusal) {
      if (refusal.code() != ErrorCode.DEGREE_LIMIT) {
        throw refusal;
      }
      return Optional.empty();
    }
  }

  private void giveNeighbours(Wiring graph, int node) {
    int wanted = Math.max(needs.paths, needs.rules.demands().minNeighboursOf(node));
    while (graph.degree(node) < wanted && graph.room(node) > 0) {
      OptionalInt other = nearestOf(node, any -> !graph.has(node, any) && graph.room(any) > 0);
      if (other.isEmpty()) {
        other =
            nearestOf(node, any -> !graph.has(node, any) && dropOneLink(graph, any, needs.paths));
      }
      if (other.isEmpty() || !graph.link(node, other.getAsInt())) {
        return;
      }
    }
  }

  /** Drops the link to the neighbour that can best spare it, if one has more than so many. */
  private boolean dropOneLink(Wiring graph, int node, int spared) {
    Optional<Integer> chosen =
        IntStream.range(0, graph.degree(node))
            .mapToObj(at -> graph.neighbour(node, at))
            .filter(other -> !needs.keeps(node, other) && graph.degree(other) > spared)
            .min(
                Comparator.comparingInt(graph::room)
                    .thenComparingDouble(other -> needs.roundTrips.between(node, other)));
    chosen.ifPresent(other -> graph.unlink(node, other));
    return chosen.isPresent();
  }
}
