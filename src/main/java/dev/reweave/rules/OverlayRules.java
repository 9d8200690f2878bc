package dev.reweave.rules;

import static java.util.Objects.requireNonNullElse;

import dev.reweave.refusal.ErrorCode;
import dev.reweave.refusal.Refusal;
import dev.reweave.topology.Links;
import dev.reweave.topology.NodeNames;
import dev.reweave.topology.latency.RoundTrips;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.function.LongPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What an overlay allows: which pairs of nodes can be linked, how many links each node can take,
 * and what each demands. It is immutable, and gives nodes by id.
 */
public final class OverlayRules {
  public static final OverlayRules NONE =
      new OverlayRules(
          List.of(), List.of(), LinkLimits.NONE, Demands.NONE, Latencies.NONE, Paths.NONE);

  /** Empty unless some node is outbound-only, since nothing else tells nodes apart. */
  private final List<Reach> reaches;

  private final List<BarredPairs> barred;
  private final LinkLimits limits;
  private final Demands demands;
  private final Latencies latencies;
  private final Paths paths;

  /**
   * What traffic can or should not take.
   *
   * @param ends the nodes that forward nothing
   */
  private record Paths(BitSet ends, BarredPairs lossy) {
    static final Paths NONE =
        new Paths(new BitSet(), BarredPairs.of(Obstacle.LOSSY, LongStream.empty()));
  }

  /**
   * The round trips.
   *
   * @param version changes whenever they do
   * @param required whether a pair without one is barred
   */
  private record Latencies(RoundTrips roundTrips, String version, boolean required) {
    static final Latencies NONE = new Latencies(RoundTrips.NONE, "", false);
  }

  private OverlayRules(
      List<Reach> reaches,
      List<BarredPairs> barred,
      LinkLimits limits,
      Demands demands,
      Latencies latencies,
      Paths paths) {
    this.paths = paths;
    this.latencies = latencies;
    this.reaches = reaches;
    this.barred = barred;
    this.limits = limits;
    this.demands = demands;
  }

  public static OverlayRules of(List<Reach> byId) {
    return NONE.reaching(byId);
  }

  public OverlayRules reaching(List<Reach> byId) {
    return byId.contains(Reach.OUTBOUND_ONLY)
        ? new OverlayRules(List.copyOf(byId), barred, limits, demands, latencies, paths)
        : this;
  }

  /** With the limit that was asked for all nodes, if one was. */
  public OverlayRules withMaxDegree(@Nullable Integer maxDegree) {
    return with(limits.withMaxDegree(requireNonNullElse(maxDegree, Integer.MAX_VALUE)));
  }

  /** With each node's own limit in the place of any that it had. */
  public OverlayRules limitedTo(int nodeCount, IntUnaryOperator linksOfNode) {
    return with(limits.withOwn(IntStream.range(0, nodeCount).map(linksOfNode).toArray()));
  }

  /** What is left beside so many links of each node that stay as they are. */
  public OverlayRules beside(int[] taken) {
    return limitedTo(taken.length, node -> Math.max(0, limitOf(node) - taken[node]));
  }

  public OverlayRules withoutLimits() {
    return with(LinkLimits.NONE);
  }

  private OverlayRules with(LinkLimits others) {
    return new OverlayRules(reaches, barred, others, demands, latencies, paths);
  }

  public OverlayRules with(Demands ofNodes) {
    return new OverlayRules(reaches, barred, limits, ofNodes, latencies, paths);
  }

  /** The version changes whenever the round trips do. */
  public OverlayRules with(RoundTrips roundTrips, String version) {
    return new OverlayRules(
        reaches, barred, limits, demands, new Latencies(roundTrips, version, false), paths);
  }

  public OverlayRules withKnownRoundTripsOnly() {
    return new OverlayRules(
        reaches,
        barred,
        limits,
        demands,
        new Latencies(latencies.roundTrips, latencies.version, true),
        paths);
  }

  /** With the nodes through which no path leads. */
  public OverlayRules withoutTransit(IntStream nodes) {
    return with(new Paths(nodes.collect(BitSet::new, BitSet::set, BitSet::or), paths.lossy));
  }

  /** With the links that lose packets, which only {@link #barringLossy} minds. */
  public OverlayRules withLossy(LongStream links) {
    return with(new Paths(paths.ends, BarredPairs.of(Obstacle.LOSSY, links)));
  }

  private OverlayRules with(Paths others) {
    return new OverlayRules(reaches, barred, limits, demands, latencies, others);
  }

  public OverlayRules barringLossy() {
    return barring(Obstacle.LOSSY, paths.lossy.pairs().longStream());
  }

  public boolean forwards(int node) {
    return !paths.ends.get(node);
  }

  public boolean allForward() {
    return paths.ends.isEmpty();
  }

  public RoundTrips roundTrips() {
    return latencies.roundTrips;
  }

  /** It changes with the lossy links too, since the same shapes follow both. */
  public String versionOfRoundTrips() {
    return latencies.version
        + paths
            .lossy
            .pairs()
            .longStream()
            .sorted()
            .mapToObj(pair -> " " + pair)
            .collect(Collectors.joining());
  }

  public LongStream pairsWith(Obstacle obstacle) {
    return barred.stream()
        .filter(some -> some.obstacle() == obstacle)
        .flatMapToLong(some -> some.pairs().longStream());
  }

  /** With these pairs, in either direction, in the place of any that had this obstacle. */
  public OverlayRules barring(Obstacle obstacle, LongStream pairs) {
    List<BarredPairs> all =
        Stream.concat(
                barred.stream().filter(others -> others.obstacle() != obstacle),
                Stream.of(BarredPairs.of(obstacle, pairs)))
            .filter(some -> !some.pairs().isEmpty())
            .toList();
    return new OverlayRules(reaches, all, limits, demands, latencies, paths);
  }

  /** Without the obstacle, for those of its pairs that a test picks. */
  public OverlayRules lifting(Obstacle obstacle, LongPredicate picked) {
    return barring(obstacle, pairsWith(obstacle).filter(picked.negate()));
  }

  public OverlayRules byReachAlone() {
    return new OverlayRules(reaches, List.of(), limits, demands, Latencies.NONE, paths);
  }

  public Demands demands() {
    return demands;
  }

  /** No step may raise a node above this many links. One that starts above it can only lose. */
  public int limitOf(int node) {
    return limits.of(node);
  }

  /** The limit that was asked for all nodes, or the highest int. */
  public int maxDegree() {
    return limits.maxDegree;
  }

  /** Whether any pair cannot be linked, by reach or by an obstacle. */
  public boolean forbidsAny() {
    return !reaches.isEmpty() || hasObstacles();
  }

  public boolean hasObstacles() {
    return !barred.isEmpty() || latencies.required;
  }

  public boolean has(Obstacle obstacle) {
    return barred.stream().anyMatch(some -> some.obstacle() == obstacle);
  }

  public boolean has(Obstacle obstacle, long link) {
    return barred.stream()
        .anyMatch(
            some -> some.obstacle() == obstacle && some.has(Links.tail(link), Links.head(link)));
  }

  /**
   * Equal for rules that say the same of so many nodes, in whatever order they were built, and
   * across restarts. Round trips are left out, since most targets do not follow them.
   */
  public String digest(int nodeCount) {
    RulesDigest digest = new RulesDigest();
    digest.add(IntStream.range(0, nodeCount).mapToLong(this::limitOf));
    digest.add(reaches.stream().mapToLong(reach -> reach.name().charAt(0)));
    for (Obstacle obstacle : Obstacle.values()) {
      if (has(obstacle)) {
        digest.add(obstacle.name().chars().asLongStream()).add(pairsWith(obstacle).sorted());
      }
    }
    demands.addTo(digest);
    if (!allForward()) {
      digest.add(paths.ends.stream().asLongStream());
    }
    return digest.toHex();
  }

  public boolean isFailing(long link) {
    return hasObstacles() && (has(Obstacle.FAILING, link) || has(Obstacle.SEVERED, link));
  }

  public boolean isBarred(long link) {
    return obstacleOf(Links.tail(link), Links.head(link)) != null;
  }

  public boolean allows(int one, int other) {
    return reachOf(one).canLink(reachOf(other)) && obstacleOf(one, other) == null;
  }

  public boolean allows(long link) {
    return allows(Links.tail(link), Links.head(link));
  }

  public boolean isRelay(int node) {
    return reachOf(node) == Reach.RELAY;
  }

  public boolean linksWithAll(int node) {
    return isRelay(node)
        && !latencies.required
        && (barred.isEmpty() || barred.stream().noneMatch(some -> some.ends().get(node)));
  }

  public boolean isOutboundOnly(int node) {
    return reachOf(node) == Reach.OUTBOUND_ONLY;
  }

  /** The same for some nodes, numbered by their position here. */
  public OverlayRules among(int[] nodes) {
    OverlayRules some =
        reaches.isEmpty() ? NONE : of(Arrays.stream(nodes).mapToObj(this::reachOf).toList());
    for (BarredPairs pairs : barred) {
      some = some.barring(pairs.obstacle(), pairs.among(nodes));
    }
    return some.limitedTo(nodes.length, node -> limitOf(nodes[node]))
        .with(demands.among(nodes, node -> 0))
        .withoutTransit(IntStream.range(0, nodes.length).filter(at -> !forwards(nodes[at])))
        .withLossy(paths.lossy.pairs().isEmpty() ? LongStream.empty() : paths.lossy.among(nodes))
        .with(roundTrips().among(nodes), latencies.version);
  }

  /**
   * Refuses the first of some links that cannot be made. The advice is for a pair that is out of
   * reach.
   */
  public void require(long[] links, NodeNames names, String advice) {
    long[] refused = Arrays.stream(links).filter(link -> !allows(link)).toArray();
    if (refused.length > 0) {
      int tail = Links.tail(refused[0]);
      int head = Links.head(refused[0]);
      Obstacle obstacle = obstacleOf(tail, head);
      String count = refused.length == 1 ? " " : " There are " + refused.length + " such links. ";
      throw new Refusal(
          isFailing(refused[0]) ? ErrorCode.LINK_FAILING : ErrorCode.UNLINKABLE,
          obstacle == null
              ? Reach.obstacle(names.name(tail), names.name(head)) + count + advice
              : "The target needs the link between '%s' and '%s', which %s.%sChoose a target without it."
                  .formatted(names.name(tail), names.name(head), obstacle.words, count),
          Map.of("nodes", List.of(names.name(tail), names.name(head))));
    }
  }

  Reach reachOf(int node) {
    return reaches.isEmpty() ? Reach.RELAY : reaches.get(node);
  }

  private @Nullable Obstacle obstacleOf(int one, int other) {
    for (int at = 0; at < barred.size(); at++) {
      if (barred.get(at).has(one, other)) {
        return barred.get(at).obstacle();
      }
    }
    return latencies.required && !roundTrips().knows(one, other)
        ? Obstacle.ROUND_TRIP_UNKNOWN
        : null;
  }
}
