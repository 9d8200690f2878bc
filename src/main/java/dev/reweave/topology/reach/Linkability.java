package dev.reweave.topology.reach;

import dev.reweave.topology.ErrorCode;
import dev.reweave.topology.Links;
import dev.reweave.topology.NodeNames;
import dev.reweave.topology.Refusal;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;

/**
 * Which pairs of an overlay's nodes can be linked, how many links each can take, and what each
 * demands. Nodes are given by id.
 */
public final class Linkability {
  public static final Linkability ALL =
      new Linkability(List.of(), node -> Integer.MAX_VALUE, Demands.NONE);

  /** Empty unless some node is outbound-only, since nothing else tells nodes apart. */
  private final List<Reach> reaches;

  private final IntUnaryOperator limits;

  private final Demands demands;

  private Linkability(List<Reach> reaches, IntUnaryOperator limits, Demands demands) {
    this.demands = demands;
    this.reaches = reaches;
    this.limits = limits;
  }

  public static Linkability of(List<Reach> byId) {
    return ALL.reaching(byId);
  }

  public Linkability reaching(List<Reach> byId) {
    return byId.contains(Reach.OUTBOUND_ONLY)
        ? new Linkability(List.copyOf(byId), limits, demands)
        : this;
  }

  /**
   * For the targets that choose their links. A plan's own constraints hold its steps to the limits.
   */
  public Linkability limitedTo(IntUnaryOperator linksOfNode) {
    return new Linkability(reaches, linksOfNode, demands);
  }

  public Linkability with(Demands ofNodes) {
    return new Linkability(reaches, limits, ofNodes);
  }

  public Demands demands() {
    return demands;
  }

  public int limitOf(int node) {
    return limits.applyAsInt(node);
  }

  public boolean forbidsAny() {
    return !reaches.isEmpty();
  }

  public boolean allows(int one, int other) {
    return reachOf(one).canLink(reachOf(other));
  }

  public boolean allows(long link) {
    return allows(Links.tail(link), Links.head(link));
  }

  public boolean linksWithAll(int node) {
    return reachOf(node) == Reach.RELAY;
  }

  public boolean isOutboundOnly(int node) {
    return reachOf(node) == Reach.OUTBOUND_ONLY;
  }

  /** The same for some nodes, numbered by their position here. */
  public Linkability among(int[] nodes) {
    Linkability pairs =
        forbidsAny() ? of(Arrays.stream(nodes).mapToObj(this::reachOf).toList()) : ALL;
    return pairs.limitedTo(node -> limitOf(nodes[node])).with(demands.among(nodes, node -> 0));
  }

  /** Refuses the first of some links that cannot exist, with advice after the cause. */
  public void require(long[] links, NodeNames names, String advice) {
    long[] forbidden = Arrays.stream(links).filter(link -> !allows(link)).toArray();
    if (forbidden.length > 0) {
      int tail = Links.tail(forbidden[0]);
      int head = Links.head(forbidden[0]);
      throw new Refusal(
          ErrorCode.UNLINKABLE,
          Reach.obstacle(names.name(tail), reachOf(tail), names.name(head), reachOf(head))
              + (forbidden.length == 1 ? " " : " There are " + forbidden.length + " such links. ")
              + advice,
          Map.of("nodes", List.of(names.name(tail), names.name(head))));
    }
  }

  Reach reachOf(int node) {
    return forbidsAny() ? reaches.get(node) : Reach.RELAY;
  }
}
