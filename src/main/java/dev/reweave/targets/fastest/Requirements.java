package dev.reweave.targets.fastest;

import dev.reweave.rules.OverlayRules;
import dev.reweave.targets.wiring.Wiring;
import dev.reweave.topology.Links;
import dev.reweave.topology.Topology;
import dev.reweave.topology.latency.RoundTrips;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** What every topology of one search keeps to. */
final class Requirements {
  /** Beyond so many, a node's neighbours in distance are as good as any node. */
  private static final int RANKED = 128;

  /** The present links. */
  final Topology present;

  /** They allow only pairs with a known round trip, and limit each node to its degree. */
  final OverlayRules rules;

  final RoundTrips roundTrips;
  final int failures;
  final int degree;

  /** May throw to end the search. */
  final Runnable checkpoint;

  /** How many disjoint paths must join any two nodes. */
  final int paths;

  /** For each node, the nearest of those that it could be linked to. */
  private final int[][] nearest;

  Requirements(
      Topology present, int degree, int failures, OverlayRules given, Runnable checkpoint) {
    this.checkpoint = checkpoint;
    this.present = present;
    this.failures = failures;
    int size = present.nodeCount();
    roundTrips = given.roundTrips();
    paths = Math.min(failures + 1, size - 1);
    int[] kept =
        Links.degrees(
            size,
            Arrays.stream(Links.distinct(present.links()))
                .filter(link -> given.demands().protects(Links.tail(link), Links.head(link)))
                .toArray());
    int[] limits = new int[size];
    Arrays.setAll(
        limits,
        node ->
            Math.min(
                given.limitOf(node),
                Math.max(degree, Math.max(kept[node], given.demands().minNeighboursOf(node)))));
    this.degree = Arrays.stream(limits).max().orElse(degree);
    rules = given.withKnownRoundTripsOnly().limitedTo(size, node -> limits[node]);
    nearest = IntStream.range(0, size).parallel().mapToObj(this::rank).toArray(int[][]::new);
  }

  private int[] rank(int node) {
    checkpoint.run();
    long[] byDistance =
        IntStream.range(0, size())
            .filter(other -> other != node && allows(node, other))
            .mapToLong(
                other ->
                    Links.of(Float.floatToIntBits((float) roundTrips.between(node, other)), other))
            .toArray();
    Arrays.sort(byDistance);
    return Arrays.stream(byDistance).limit(RANKED).mapToInt(Links::head).toArray();
  }

  int size() {
    return present.nodeCount();
  }

  boolean allows(int one, int other) {
    return rules.allows(one, other)
        && (rules.demands().admits(one, other) || present.count(one, other) > 0);
  }

  /** Whether a node's policy protects the link. */
  boolean keeps(int one, int other) {
    return rules.demands().any()
        && rules.demands().protects(one, other)
        && present.count(one, other) > 0;
  }

  int[] nearestTo(int node) {
    return nearest[node];
  }

  /** Any node, where each doubling of the rank by distance is as likely as the next. */
  int someNodeNear(int node, SplittableRandom random) {
    int rank = (int) StrictMath.pow(size(), random.nextDouble()) - 1;
    return rank < nearest[node].length ? nearest[node][rank] : random.nextInt(size());
  }

  Wiring wiringOf(long[] pairs) {
    return new Wiring(present.withLinks(pairs), rules, degree, false);
  }
}
