package dev.reweave.targets;

import static java.util.Objects.requireNonNullElse;

import dev.reweave.refusal.ErrorCode;
import dev.reweave.refusal.Refusal;
import dev.reweave.rules.Budget;
import dev.reweave.rules.Neighbours;
import dev.reweave.rules.OverlayRules;
import dev.reweave.topology.Components;
import dev.reweave.topology.Links;
import dev.reweave.topology.NodeNames;
import dev.reweave.topology.Topology;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What follows for a target from the nodes that forward nothing. A shape is laid over the others,
 * and those nodes are linked to it.
 */
public record DeadEnds(Topology current, OverlayRules rules) {
  /** A present link gives way only to one that is clearly faster. */
  private static final double KEEPING = 0.7;

  /**
   * Refuses a target in which some nodes are connected only through those. One that is so already,
   * and whose links stay, may be beyond any plan's reach.
   */
  public void require(Topology target) {
    if (rules.allForward()) {
      return;
    }
    List<String> before = cutOffIn(current);
    int[] changed =
        Links.degrees(
            target.nodeCount(), Links.concat(target.minus(current), current.minus(target)));
    List<String> cutOff =
        cutOffIn(target).stream()
            .filter(name -> changed[target.names().id(name)] > 0 || !before.contains(name))
            .toList();
    if (!cutOff.isEmpty()) {
      throw Refusal.naming(
          ErrorCode.NODE_POLICY,
          "In the target, paths to {nodes} lead only through members with transit=false, which"
              + " forward nothing. Add links between those that do.",
          cutOff);
    }
  }

  /** The nodes that no path joins to the largest part. */
  public List<String> cutOffIn(Topology target) {
    if (rules.allForward() || target.nodeCount() < 3) {
      return List.of();
    }
    Components parts = new Components(among(target, forwardersOf(target, rules)));
    BitSet served = new BitSet();
    for (long link : target.links()) {
      served.set(
          Links.tail(link), served.get(Links.tail(link)) || rules.forwards(Links.head(link)));
      served.set(
          Links.head(link), served.get(Links.head(link)) || rules.forwards(Links.tail(link)));
    }
    return Stream.concat(
            parts.parts().stream().skip(1).flatMap(List::stream),
            IntStream.range(0, target.nodeCount())
                .filter(node -> !rules.forwards(node) && !served.get(node))
                .mapToObj(target.names()::name))
        .toList();
  }

  private static int[] forwardersOf(Topology topology, OverlayRules rules) {
    return IntStream.range(0, topology.nodeCount()).filter(rules::forwards).toArray();
  }

  private static Topology among(Topology topology, int[] nodes) {
    return topology.on(
        NodeNames.of(Arrays.stream(nodes).mapToObj(topology.names()::name).toList()));
  }

  /** For links among which none is barred. */
  Topology layOut(Shape shape, Budget budget) {
    int[] forwarders = forwardersOf(current, rules);
    if (forwarders.length == 0) {
      return current;
    }
    Topology others = among(current, forwarders);
    Shape ofOthers = restricted(shape);
    boolean toHubs = shape.kind() == Shape.Kind.STAR || shape.kind() == Shape.Kind.HUBS;
    // Hubs are known only once they are drawn. All other shapes must leave room for these links.
    Topology drawn =
        toHubs
            ? ofOthers.laidOver(others, budget, rules.among(forwarders)).on(current.names())
            : current.withLinks(new long[0]);
    OverlayRules limited =
        isSearch(shape) && (shape.degree() != null || shape.kind() == Shape.Kind.FASTEST)
            ? rules.withMaxDegree(
                Math.min(
                    rules.maxDegree(),
                    requireNonNullElse(shape.degree(), Math.max(4, linksFor(shape)))))
            : rules;
    long[] added =
        attach(
            shape,
            toHubs ? hubsOf(shape, forwarders, drawn.degrees()) : forwarders,
            drawn.degrees(),
            limited,
            toHubs);
    if (isSearch(shape)) {
      requireRoom(
          Links.degrees(current.nodeCount(), added),
          Math.min(linksFor(shape), forwarders.length),
          limited);
    }
    budget.reserve(added.length);
    return (toHubs
            ? drawn
            : ofOthers
                .laidOver(
                    others,
                    budget,
                    limited.beside(Links.degrees(current.nodeCount(), added)).among(forwarders))
                .on(current.names()))
        .changed(added, new long[0]);
  }

  /** Where the drawing leaves a choice, the busiest so far. */
  private int[] hubsOf(Shape shape, int[] forwarders, int[] drawn) {
    int[] present = current.degrees();
    return !shape.hubs().isEmpty()
        ? shape.hubs().stream().mapToInt(current.names()::id).toArray()
        : Arrays.stream(forwarders)
            .boxed()
            .sorted(
                Comparator.comparingInt((Integer node) -> -drawn[node])
                    .thenComparingInt(node -> -present[node]))
            .limit(shape.kind() == Shape.Kind.STAR ? 1 : requireNonNullElse(shape.hubCount(), 2))
            .mapToInt(Integer::intValue)
            .toArray();
  }

  private void requireRoom(int[] attached, int wanted, OverlayRules limited) {
    List<String> unfit =
        IntStream.range(0, attached.length)
            .filter(
                node ->
                    rules.forwards(node)
                        ? attached[node] > limited.limitOf(node)
                        : attached[node] < wanted)
            .mapToObj(current.names()::name)
            .toList();
    if (!unfit.isEmpty()) {
      throw Refusal.naming(
          ErrorCode.DEGREE_LIMIT,
          "Each member with transit=false needs "
              + wanted
              + " links to members that forward, and at {nodes} there is no room or no partner for"
              + " those. Raise 'degree'.",
          unfit);
    }
  }

  private Shape restricted(Shape shape) {
    Target.requireKnown(Stream.concat(shape.order().stream(), shape.hubs().stream()), current);
    List<String> idle =
        shape.hubs().stream().filter(hub -> !rules.forwards(current.names().id(hub))).toList();
    if (!idle.isEmpty()) {
      throw Refusal.naming(
          ErrorCode.NODE_POLICY,
          "With transit=false, {nodes} can be no hub. Choose another.",
          idle);
    }
    return new Shape(
        shape.kind(),
        shape.order().stream().filter(name -> rules.forwards(current.names().id(name))).toList(),
        shape.hubs(),
        shape.hubCount(),
        shape.degree(),
        shape.seed(),
        shape.nearest(),
        shape.failures(),
        shape.minGainPercent());
  }

  private static boolean isSearch(Shape shape) {
    return shape.kind() == Shape.Kind.FASTEST || shape.kind() == Shape.Kind.RESILIENT;
  }

  /** As many as let such a node survive what the others do. */
  private static int linksFor(Shape shape) {
    return switch (shape.kind()) {
      case LINE, STAR, TREE -> 1;
      case MESH -> Integer.MAX_VALUE;
      case HUBS ->
          requireNonNullElse(
              shape.degree(),
              shape.hubs().isEmpty()
                  ? requireNonNullElse(shape.hubCount(), 2)
                  : shape.hubs().size());
      default -> requireNonNullElse(shape.failures(), 1) + 1;
    };
  }

  /** In turns, so that each node has one link before any has two. */
  private long[] attach(
      Shape shape, int[] forwarders, int[] drawn, OverlayRules limited, boolean toHubs) {
    Neighbours before = new Neighbours(current);
    Neighbours after = new Neighbours(current.nodeCount(), new long[0]);
    int reserved =
        toHubs || shape.kind() == Shape.Kind.MESH
            ? 0
            : Math.min(forwarders.length - 1, Math.max(2, linksFor(shape)));
    LongArrayList links = new LongArrayList();
    for (int turn = 0; turn < Math.min(linksFor(shape), forwarders.length); turn++) {
      for (int end :
          IntStream.range(0, current.nodeCount())
              .filter(
                  node ->
                      !rules.forwards(node)
                          && (after.countOf(node) == 0
                              || after.countOf(node) < limited.limitOf(node)))
              .toArray()) {
        IntPredicate hasRoom =
            other -> drawn[other] + after.countOf(other) + reserved < limited.limitOf(other);
        Arrays.stream(forwarders)
            .filter(
                other ->
                    !after.are(end, other)
                        && (before.are(end, other)
                            || (rules.allows(end, other) && rules.demands().admits(end, other)))
                        && (after.countOf(end) == 0 || hasRoom.test(other)))
            .boxed()
            .min(
                Comparator.comparing((Integer other) -> !hasRoom.test(other))
                    .thenComparingDouble(
                        other -> priceOf(shape, end, other, before.are(end, other)))
                    .thenComparingInt(after::countOf))
            .ifPresent(
                other -> {
                  links.add(
                      current.count(other, end) > 0 ? Links.of(other, end) : Links.of(end, other));
                  after.change(end, other, 1);
                });
      }
    }
    return links.toLongArray();
  }

  private double priceOf(Shape shape, int end, int other, boolean present) {
    double millis = rules.roundTrips().between(end, other);
    if (shape.kind() != Shape.Kind.FASTEST
        || Double.isNaN(millis)
        || (present && requireNonNullElse(shape.minGainPercent(), 0.0) >= 100)) {
      return present ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
    }
    return present && shape.nearest() ? KEEPING * millis - 5 : millis;
  }
}
