package dev.reweave.protocol;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reweave.Graphs;
import dev.reweave.primitive.LocalNodes;
import dev.reweave.primitive.Network;
import dev.reweave.primitive.Step;
import dev.reweave.topology.Components;
import dev.reweave.topology.Links;
import dev.reweave.topology.Topology;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Two concurrent orders on every connected overlay with up to two links a pair, up to renaming. */
class InterleavingsTest {
  @ParameterizedTest
  @MethodSource("families")
  void noInterleavingBreaksAnInvariant(int size, boolean directed) {
    List<Topology> overlays = overlays(size, directed);
    long states = overlays.parallelStream().mapToLong(InterleavingsTest::explore).sum();
    System.out.printf(
        "%d nodes, directed %s: %d overlays, %,d states%n",
        size, directed, overlays.size(), states);
    assertThat(overlays).hasSize(directed ? (size == 3 ? 40 : 2035) : (size == 3 ? 7 : 53));
    assertThat(states).isGreaterThan(1000L * overlays.size());
  }

  /** Overlays of four nodes take too long for every build: {@code -Dexhaustive} adds them. */
  static Stream<Arguments> families() {
    return Stream.of(
            Arguments.of(3, false),
            Arguments.of(3, true),
            Arguments.of(4, false),
            Arguments.of(4, true))
        .limit(Boolean.getBoolean("exhaustive") ? 4 : 2);
  }

  /** The second order may be legal from the start, or only once the first has been applied. */
  private static long explore(Topology overlay) {
    List<int[]> symmetries =
        permutations(overlay.nodeCount())
            .filter(order -> renamed(overlay, order).equals(overlay))
            .toList();
    List<Step<Integer>> legal = legalSteps(overlay);
    Set<List<Step<Integer>>> done = new HashSet<>();
    long states = 0;
    for (Step<Integer> one : legal) {
      Interleavings search = new Interleavings(overlay);
      Network after = new Network(overlay);
      after.offer(one);
      for (Step<Integer> other :
          Stream.concat(legal.stream(), legalSteps(after.topology()).stream()).toList()) {
        if (!done.contains(List.of(one, other))
            && (one.actor().equals(other.actor()) || !done.contains(List.of(other, one)))) {
          symmetries.forEach(
              order ->
                  done.add(List.of(one.map(node -> order[node]), other.map(node -> order[node]))));
          states +=
              search.explore(
                  one.map(overlay.names()::name).map(Cluster::id),
                  other.map(overlay.names()::name).map(Cluster::id));
        }
      }
    }
    return states;
  }

  private static List<Step<Integer>> legalSteps(Topology overlay) {
    return Graphs.allSteps(overlay.nodeCount()).stream()
        .filter(step -> new LocalNodes(overlay, id -> "").rejectionOf(step) == null)
        .toList();
  }

  private static List<Topology> overlays(int size, boolean directed) {
    List<long[]> choices = List.of(new long[0]);
    for (int one = 0; one < size; one++) {
      for (int other = 0; other < one; other++) {
        long up = Links.of(other, one);
        long down = Links.of(one, other);
        List<long[]> options =
            List.of(
                    new long[0],
                    new long[] {up},
                    new long[] {up, up},
                    new long[] {down},
                    new long[] {down, down},
                    new long[] {up, down})
                .subList(0, directed ? 6 : 3);
        choices =
            choices.stream()
                .flatMap(links -> options.stream().map(more -> Links.concat(links, more)))
                .toList();
      }
    }
    Set<Topology> seen = new HashSet<>();
    List<Topology> distinct = new ArrayList<>();
    for (long[] links : choices) {
      Topology overlay = Graphs.empty(size, directed).withLinks(links);
      if (!seen.contains(overlay) && new Components(overlay).count() == 1) {
        distinct.add(overlay);
        permutations(size).forEach(order -> seen.add(renamed(overlay, order)));
      }
    }
    return distinct;
  }

  private static Topology renamed(Topology overlay, int[] order) {
    return overlay.withLinks(
        Arrays.stream(overlay.links())
            .map(link -> Links.of(order[Links.tail(link)], order[Links.head(link)]))
            .toArray());
  }

  private static Stream<int[]> permutations(int size) {
    return IntStream.range(0, 1 << 2 * size)
        .mapToObj(code -> IntStream.range(0, size).map(at -> code >> 2 * at & 3).toArray())
        .filter(
            order -> Arrays.stream(order).filter(node -> node < size).distinct().count() == size);
  }
}
