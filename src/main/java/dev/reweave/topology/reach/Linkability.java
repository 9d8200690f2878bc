package dev.reweave.topology.reach;

import dev.reweave.topology.ErrorCode;
import dev.reweave.topology.Links;
import dev.reweave.topology.NodeNames;
import dev.reweave.topology.Refusal;
import dev.reweave.topology.latency.RoundTrips;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.function.LongPredicate;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Which pairs of an overlay's nodes can be linked, how many links each can take, and what each
 * demands. Nodes are given by id.
 */
public final class Linkability {
  public static final Linkability ALL =
      new Linkability(
          List.of(), List.of(), node -> Integer.MAX_VALUE, Demands.NONE, Latencies.NONE);

  /** Empty unless some node is outbound-only, since nothing else tells nodes apart. */
  private final List<Reach> reaches;

  private final List<BarredPairs> barred;
  private final IntUnaryOperator limits;
  private final Demands demands;
  private final Latencies latencies;

  /**
   * The round trips.
   *
   * @param version changes whenever they do
   * @param required whether a pair without one is barred
   */
  private record Latencies(RoundTrips roundTrips, String version, boolean required) {
    static final Latencies NONE = new Latencies(RoundTrips.NONE, "", false);
  }

  private Linkability(
      List<Reach> reaches,
      List<BarredPairs> barred,
      IntUnaryOperator limits,
      Demands demands,
      Latencies latencies) {
    this.latencies = latencies;
    this.reaches = reaches;
    this.barred = barred;
    this.limits = limits;
    this.demands = demands;
  }

  public static Linkability of(List<Reach> byId) {
    return ALL.reaching(byId);
  }

  public Linkability reaching(List<Reach> byId) {
    return byId.contains(Reach.OUTBOUND_ONLY)
        ? new Linkability(List.copyOf(byId), barred, limits, demands, latencies)
        : this;
  }

  /**
   * For the targets that choose their links. A plan's own constraints hold its steps to the limits.
   */
  public Linkability limitedTo(IntUnaryOperator linksOfNode) {
    return new Linkability(reaches, barred, linksOfNode, demands, latencies);
  }

  public Linkability with(Demands ofNodes) {
    return new Linkability(reaches, barred, limits, ofNodes, latencies);
  }

  /** The version changes whenever the round trips do. */
  public Linkability with(RoundTrips roundTrips, String version) {
    return new Linkability(
        reaches, barred, limits, demands, new Latencies(roundTrips, version, false));
  }

  public Linkability withKnownRoundTripsOnly() {
    return new Linkability(
        reaches,
        barred,
        limits,
        demands,
        new Latencies(latencies.roundTrips, latencies.version, true));
  }

  public RoundTrips roundTrips() {
    return latencies.roundTrips;
  }

  public String versionOfRoundTrips() {
    return latencies.version;
  }

  public LongStream pairsWith(Obstacle obstacle) {
    return barred.stream()
        .filter(some -> some.obstacle() == obstacle)
        .flatMapToLong(some -> some.pairs().longStream());
  }

  /** With these pairs, in either direction, in the place of any that had this obstacle. */
  public Linkability barring(Obstacle obstacle, LongStream pairs) {
    List<BarredPairs> all =
        Stream.concat(
                barred.stream().filter(others -> others.obstacle() != obstacle),
                Stream.of(BarredPairs.of(obstacle, pairs)))
            .filter(some -> !some.pairs().isEmpty())
            .toList();
    return new Linkability(reaches, all, limits, demands, latencies);
  }

  /** Without the obstacle, for those of its pairs that a test picks. */
  public Linkability lifting(Obstacle obstacle, LongPredicate picked) {
    return barring(obstacle, pairsWith(obstacle).filter(picked.negate()));
  }

  public Linkability byReachAlone() {
    return new Linkability(reaches, List.of(), limits, demands, Latencies.NONE);
  }

  public Demands demands() {
    return demands;
  }

  public int limitOf(int node) {
    return limits.applyAsInt(node);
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

  /** Changes whenever an obstacle does. */
  public String describeObstacles() {
    return barred.stream()
        .map(
            some ->
                some.obstacle()
                    + " "
                    + Arrays.hashCode(some.pairs().longStream().sorted().toArray()))
        .sorted()
        .collect(Collectors.joining());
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
  public Linkability among(int[] nodes) {
    Linkability some =
        reaches.isEmpty() ? ALL : of(Arrays.stream(nodes).mapToObj(this::reachOf).toList());
    for (BarredPairs pairs : barred) {
      some = some.barring(pairs.obstacle(), pairs.among(nodes));
    }
    return some.limitedTo(node -> limitOf(nodes[node]))
        .with(demands.among(nodes, node -> 0))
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
              ? Reach.obstacle(names.name(tail), reachOf(tail), names.name(head), reachOf(head))
                  + count
                  + advice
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
