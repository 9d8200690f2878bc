package dev.reweave.targets.nearest;

import dev.reweave.rules.OverlayRules;
import dev.reweave.targets.wiring.Wiring;
import dev.reweave.topology.Adjacency;
import dev.reweave.topology.Links;
import dev.reweave.topology.Topology;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.PrimitiveIterator;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jgrapht.Graph;
import org.jgrapht.alg.flow.mincost.CapacityScalingMinimumCostFlow;
import org.jgrapht.alg.flow.mincost.MinimumCostFlowProblem;
import org.jgrapht.graph.DefaultWeightedEdge;
import org.jgrapht.graph.SimpleDirectedWeightedGraph;

/**
 * Numbers a star or hubs. The busiest nodes become the hubs. A leaf's position decides its run of
 * hubs, and each run has so many positions: a transport problem, which a cheapest flow solves.
 */
public final class HubFit {
  /** Past this many pairs of a group of leaves and a run, the flow would take seconds. */
  private static final int MOST_ROUTES = 20_000;

  /** Past this, the hubs stay in the order of their links. */
  private static final double MOST_WORK_FOR_CIRCLE = 1e7;

  /** Plain successive shortest paths, which are quick enough for so few groups. */
  private static final int UNSCALED = 1;

  /**
   * With fewer leaves than hubs the circle has a gap, and only one start leads all the way round.
   */
  private static final int STARTS_TRIED = 12;

  private final Topology present;
  private final int hubCount;
  private final int hubsPerLeaf;

  /** The leaves, by the hubs that they have. */
  private final Map<List<Integer>, IntArrayList> groups = new LinkedHashMap<>();

  private HubFit(Topology present, int[] hubs, int[] leaves, int hubsPerLeaf) {
    this.present = present;
    hubCount = hubs.length;
    this.hubsPerLeaf = hubsPerLeaf;
    BitSet isHub = new BitSet();
    Arrays.stream(hubs).forEach(isHub::set);
    Adjacency graph = Wiring.graphOf(present);
    for (int leaf : leaves) {
      List<Integer> own =
          graph
              .neighbours(leaf)
              .filter(hub -> isHub.get(hub) && present.count(hub, leaf) > 0)
              .sorted()
              .boxed()
              .toList();
      groups.computeIfAbsent(own, first -> new IntArrayList()).add(leaf);
    }
  }

  /** Hubs that are {@code named} keep their order. */
  public static int[] order(
      Topology present, int[] named, int hubCount, int hubsPerLeaf, OverlayRules rules) {
    int size = present.nodeCount();
    int[] hubs = named.length > 0 ? named : busiest(present, hubCount, hubsPerLeaf, rules);
    Set<Integer> taken = Arrays.stream(hubs).boxed().collect(Collectors.toSet());
    int[] leaves = IntStream.range(0, size).filter(node -> !taken.contains(node)).toArray();
    if (hubsPerLeaf == hubCount) {
      return IntStream.concat(Arrays.stream(hubs), Arrays.stream(leaves)).toArray();
    }
    HubFit fit = new HubFit(present, hubs, leaves, hubsPerLeaf);
    return fit.withLeaves(named.length > 0 ? named : fit.inCircle(hubs));
  }

  /** Those that can be linked to all their leaves come first. */
  private static int[] busiest(
      Topology present, int hubCount, int hubsPerLeaf, OverlayRules rules) {
    int size = present.nodeCount();
    int[] links = new int[size];
    for (long link : Links.distinct(present.links())) {
      links[Links.tail(link)]++;
      links[Links.head(link)] += present.directed() ? 0 : 1;
    }
    long needed = hubCount - 1 + (long) (size - hubCount) * hubsPerLeaf / hubCount;
    IntUnaryOperator rank =
        node -> rules.linksWithAll(node) && rules.limitOf(node) >= needed ? links[node] : -1;
    int[] nodes = IntStream.range(0, size).toArray();
    IntArrays.stableSort(nodes, (one, other) -> rank.applyAsInt(other) - rank.applyAsInt(one));
    return Arrays.copyOf(nodes, hubCount);
  }

  /** Hubs that share leaves stand side by side, and the runs with the most leaves come first. */
  private int[] inCircle(int[] hubs) {
    double work = (double) hubCount * hubCount * groups.size() * hubsPerLeaf * hubsPerLeaf;
    if (hubsPerLeaf == 1 || isLarge() || work > MOST_WORK_FOR_CIRCLE) {
      return hubs;
    }
    return Arrays.stream(hubs)
        .limit(STARTS_TRIED)
        .mapToObj(start -> circleFrom(start, hubs))
        .flatMap(this::turnsOf)
        .max(Comparator.comparingInt(this::leavesThatFit))
        .orElseThrow();
  }

  private IntArrayList circleFrom(int start, int[] hubs) {
    IntArrayList circle = IntArrayList.of(start);
    while (circle.size() < hubCount) {
      List<Integer> latest =
          circle.subList(Math.max(0, circle.size() - hubsPerLeaf + 1), circle.size());
      circle.add(
          (int)
              Arrays.stream(hubs)
                  .filter(hub -> !circle.contains(hub))
                  .boxed()
                  .max(Comparator.comparingLong(hub -> closeness(hub, latest)))
                  .orElseThrow());
    }
    return circle;
  }

  private Stream<int[]> turnsOf(IntArrayList circle) {
    return IntStream.range(0, 2 * hubCount)
        .mapToObj(
            turn ->
                IntStream.range(0, hubCount)
                    .map(
                        at ->
                            circle.getInt(
                                Math.floorMod(turn < hubCount ? turn + at : turn - at, hubCount)))
                    .toArray());
  }

  /**
   * The groups that a hub shares with some others, where a whole run counts most, and then the last
   * of those.
   */
  private long closeness(int hub, List<Integer> others) {
    return groups.entrySet().stream()
        .filter(group -> group.getKey().size() == hubsPerLeaf && group.getKey().contains(hub))
        .mapToLong(
            group ->
                IntStream.range(0, others.size())
                        .filter(at -> group.getKey().contains(others.get(at)))
                        .map(at -> at + 1)
                        .sum()
                    + (group.getKey().containsAll(others) ? (long) hubCount * hubCount : 0))
        .sum();
  }

  private int leavesThatFit(int[] hubs) {
    return IntStream.range(0, hubCount)
        .map(
            run ->
                Math.min(
                    positionsOf(run),
                    groups.getOrDefault(hubsOf(run, hubs), new IntArrayList()).size()))
        .sum();
  }

  private int[] withLeaves(int[] hubs) {
    int[] order = Arrays.copyOf(hubs, present.nodeCount());
    int[] next = IntStream.range(hubCount, 2 * hubCount).toArray();
    List<IntArrayList> leaves = List.copyOf(groups.values());
    for (Share share : isLarge() ? exactFits(hubs) : cheapestShares(hubs)) {
      for (int left = share.leaves; left > 0; left--) {
        order[next[share.run]] = leaves.get(share.group).popInt();
        next[share.run] += hubCount;
      }
    }
    PrimitiveIterator.OfInt rest = leaves.stream().flatMapToInt(IntArrayList::intStream).iterator();
    for (int first : next) {
      for (int position = first; position < order.length; position += hubCount) {
        order[position] = rest.nextInt();
      }
    }
    return order;
  }

  /** So many leaves of a group get positions of a run. */
  private record Share(int group, int run, int leaves) {}

  private List<Share> exactFits(int[] hubs) {
    Map<List<Integer>, Integer> runs =
        IntStream.range(0, hubCount)
            .boxed()
            .collect(Collectors.toMap(run -> hubsOf(run, hubs), run -> run));
    List<Share> shares = new ArrayList<>();
    int group = 0;
    for (Map.Entry<List<Integer>, IntArrayList> entry : groups.entrySet()) {
      Integer run = runs.get(entry.getKey());
      if (run != null) {
        shares.add(new Share(group, run, Math.min(positionsOf(run), entry.getValue().size())));
      }
      group++;
    }
    return shares;
  }

  /** In the network, the runs are numbered after the groups. */
  private List<Share> cheapestShares(int[] hubs) {
    List<List<Integer>> keys = List.copyOf(groups.keySet());
    Graph<Integer, DefaultWeightedEdge> network =
        new SimpleDirectedWeightedGraph<>(DefaultWeightedEdge.class);
    IntStream.range(0, keys.size() + hubCount).forEach(network::addVertex);
    for (int run = 0; run < hubCount; run++) {
      List<Integer> wanted = hubsOf(run, hubs);
      for (int group = 0; group < keys.size(); group++) {
        long kept = wanted.stream().filter(keys.get(group)::contains).count();
        network.setEdgeWeight(
            network.addEdge(group, keys.size() + run), (double) (hubsPerLeaf - kept));
      }
    }
    int[] supply =
        IntStream.concat(
                groups.values().stream().mapToInt(IntArrayList::size),
                IntStream.range(0, hubCount).map(run -> -positionsOf(run)))
            .toArray();
    Map<DefaultWeightedEdge, Double> flow =
        new CapacityScalingMinimumCostFlow<Integer, DefaultWeightedEdge>(UNSCALED)
            .getMinimumCostFlow(
                new MinimumCostFlowProblem.MinimumCostFlowProblemImpl<>(
                    network, vertex -> supply[vertex], edge -> present.nodeCount()))
            .getFlowMap();
    return network.edgeSet().stream()
        .map(
            edge ->
                new Share(
                    network.getEdgeSource(edge),
                    network.getEdgeTarget(edge) - keys.size(),
                    flow.getOrDefault(edge, 0.0).intValue()))
        .toList();
  }

  private boolean isLarge() {
    return (long) Math.max(groups.size(), hubCount) * hubCount > MOST_ROUTES;
  }

  private List<Integer> hubsOf(int run, int[] hubs) {
    return IntStream.range(0, hubsPerLeaf)
        .map(turn -> hubs[(run + turn) % hubCount])
        .sorted()
        .boxed()
        .toList();
  }

  private int positionsOf(int run) {
    return (present.nodeCount() - 1 - run) / hubCount;
  }
}
