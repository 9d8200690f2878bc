package dev.reweave.targets.resilience;

import static java.util.Objects.requireNonNullElse;

import dev.reweave.refusal.ErrorCode;
import dev.reweave.refusal.Refusal;
import dev.reweave.rules.OverlayRules;
import dev.reweave.targets.wiring.PathCover;
import dev.reweave.targets.wiring.RelayPlacement;
import dev.reweave.targets.wiring.Swaps;
import dev.reweave.targets.wiring.Wiring;
import dev.reweave.topology.Adjacency;
import dev.reweave.topology.Links;
import dev.reweave.topology.Topology;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Adds links until any few nodes may die. For one failure that takes the fewest possible, unless
 * some pair cannot be linked. For more it pairs the nodes that have too few neighbours, and then
 * bridges each cut that is left.
 */
public final class Reinforcement {
  /** About ten seconds. */
  private static final long WORK = 1_000_000_000;

  /** Of so many nodes at each side of a cut, the two with the fewest links are joined. */
  private static final int CHOICES = 32;

  private final Wiring graph;
  private final OverlayRules rules;
  private final int paths;
  private final Fans fans;
  private int nextChoice;
  private boolean stuck;

  private Reinforcement(Wiring graph, OverlayRules rules, int paths) {
    this.graph = graph;
    this.rules = rules;
    this.paths = paths;
    fans = new Fans(graph, WORK);
  }

  /** With a {@code degree}, links may go so that no node ends with more. */
  public static Topology of(
      Topology present, int failures, @Nullable Integer degree, OverlayRules rules) {
    int paths = Math.min(failures + 1, present.nodeCount() - 1);
    requireRelays(present, paths, rules);
    int maxDegree = requireNonNullElse(degree, Integer.MAX_VALUE);
    boolean trims = present.peakDegree() > maxDegree;
    Wiring graph = new Wiring(present, rules, maxDegree, !trims);
    if (trims) {
      graph.trim();
    }
    if (new Reinforcement(graph, rules, paths).succeeds()) {
      return graph.toTopology();
    }
    if (degree == null) {
      throw noRoom(
          failures, "Raise max-links or maxDegree, or give a 'degree', so that links may go.");
    }
    return drawnAfresh(present, paths, degree, rules)
        .orElseThrow(
            () ->
                noRoom(
                    failures,
                    "Raise 'degree', max-links or maxDegree, or ask for fewer 'failures'."));
  }

  private static void requireRelays(Topology present, int paths, OverlayRules rules) {
    long relays = IntStream.range(0, present.nodeCount()).filter(rules::isRelay).count();
    if (relays < paths) {
      throw new Refusal(
          ErrorCode.UNLINKABLE,
          "Each outbound-only member would need %d neighbours whose reach is RELAY, and the overlay has %d. Have more members with an address join, or ask for fewer 'failures'."
              .formatted(paths, relays));
    }
  }

  private static Refusal noRoom(int failures, String advice) {
    return new Refusal(
        ErrorCode.DEGREE_LIMIT,
        "No topology was found that survives %d %s within the nodes' limits. %s"
            .formatted(failures, failures == 1 ? "failure" : "failures", advice));
  }

  private boolean succeeds() {
    Blocks blocks = new Blocks(new Adjacency(graph.size(), graph.pairs()), graph.size());
    if (paths <= 2 && blocks.areOne()) {
      return true;
    }
    if (paths == 2 && blocks.parts == 1) {
      long[] pairs = LeafPairing.of(blocks, this::costOfLinking);
      if (Arrays.stream(pairs)
              .filter(pair -> graph.link(Links.tail(pair), Links.head(pair)))
              .count()
          == pairs.length) {
        return true;
      }
    }
    graph.pairUp(node -> paths - graph.degree(node), CHOICES, new Random(0));
    if (fans.check(paths, found -> bridgeCut()).isEmpty()) {
      throw new Refusal(
          ErrorCode.TOO_LARGE,
          "On %d nodes it takes too long to check so many failures. Ask for fewer 'failures'."
              .formatted(graph.size()));
    }
    return !stuck;
  }

  private int costOfLinking(int node) {
    if (graph.room(node) <= 0) {
      return Integer.MAX_VALUE;
    }
    return graph.degree(node) + (rules.isRelay(node) ? 0 : graph.size());
  }

  /** Returns the paths that are still asked for, which are none once it has given up. */
  private int bridgeCut() {
    int[] near = fans.nearSide().filter(node -> graph.room(node) > 0).toArray();
    IntArrays.stableSort(
        near, (one, other) -> Integer.compare(costOfLinking(one), costOfLinking(other)));
    stuck = Arrays.stream(near).limit(CHOICES).noneMatch(this::linksAcross);
    return stuck ? 0 : paths;
  }

  /** A node that has been checked is best, since a link to it is a whole path. */
  private boolean linksAcross(int near) {
    List<Integer> choices = new ArrayList<>();
    for (int tried = 0; tried < graph.size() && choices.size() < CHOICES; tried++) {
      fans.spend(1);
      nextChoice = (nextChoice + 1) % graph.size();
      int far = fans.order[nextChoice];
      if (fans.isOnFarSide(far) && graph.room(far) > 0 && graph.suits(near, far)) {
        choices.add(far);
      }
    }
    return choices.stream()
        .min(
            Comparator.comparing((Integer far) -> !fans.isChecked(far))
                .thenComparing(graph::degree))
        .filter(far -> graph.link(near, far))
        .isPresent();
  }

  /**
   * Harary's graph, which has the fewest links that can do: a ring with its near and opposite
   * chords.
   */
  private static Optional<Topology> drawnAfresh(
      Topology present, int paths, int degree, OverlayRules rules) {
    int size = present.nodeCount();
    int[] ring = PathCover.order(present, true);
    LongArrayList links = new LongArrayList();
    for (int at = 0; at < size; at++) {
      for (int ahead = 1; ahead <= paths / 2; ahead++) {
        links.add(Links.pair(ring[at], ring[(at + ahead) % size]));
      }
      if (paths % 2 == 1 && at < (size + 1) / 2) {
        links.add(Links.pair(ring[at], ring[(at + (size + 1) / 2) % size]));
      }
    }
    long[] pairs =
        Swaps.avoidingObstacles(
            size,
            RelayPlacement.of(size, links.toLongArray(), new BitSet(), rules.byReachAlone()),
            new BitSet(),
            rules);
    int[] degrees = Links.degrees(size, pairs);
    return IntStream.range(0, size)
            .allMatch(node -> degrees[node] <= Math.min(degree, rules.limitOf(node)))
        ? Optional.of(Wiring.keeping(present, pairs, false))
        : Optional.empty();
  }
}
