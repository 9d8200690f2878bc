package dev.reweave.supervisor.plan.service;

import dev.reweave.refusal.ErrorCode;
import dev.reweave.refusal.Refusal;
import dev.reweave.topology.Adjacency;
import dev.reweave.topology.Links;
import dev.reweave.topology.NodeNames;
import dev.reweave.topology.Topology;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A part of a large overlay that is small enough to draw. */
@Schema(description = "The nodes nearest to some centres, and the links among them.")
public record Neighbourhood(
    boolean directed,
    @Schema(description = "The nearest first.") List<NearNode> nodes,
    @Schema(description = "At most five times the limit, those of the nearest nodes first.")
        List<NearLink> edges) {
  private static final int LINKS_FOR_EACH_NODE = 5;

  /** Of the nodes, one in so many is an end of a changed link, and the others surround those. */
  private static final int NODES_FOR_EACH_CENTRE = 3;

  record NearNode(
      String id,
      @Schema(description = "All its links before any change, listed or not.") int degree) {}

  record NearLink(
      String source,
      String target,
      @Schema(description = "Null for a link that stays.") LinkChange.@Nullable Kind change) {}

  /** Without a centre, it surrounds the first links that change, or else the first node. */
  public static Neighbourhood of(
      Topology source, Topology target, @Nullable String centre, int limit) {
    long[] added = target.minus(source);
    long[] removed = source.minus(target);
    long[] changed = Links.concat(added, removed);
    long[] links = Links.concat(changed, Links.minus(source.links(), removed));
    Adjacency graph = new Adjacency(source.nodeCount(), links);
    NodeNames names = source.names();
    Set<Integer> near =
        nearest(
            graph,
            centre == null
                ? defaultCentres(added, removed, names, Math.max(1, limit / NODES_FOR_EACH_CENTRE))
                : List.of(idOf(centre, names)),
            limit);
    int[] degrees = source.degrees();
    return new Neighbourhood(
        source.directed(),
        near.stream().map(node -> new NearNode(names.name(node), degrees[node])).toList(),
        near.stream()
            .flatMapToInt(node -> IntStream.range(graph.start(node), graph.end(node)))
            .filter(slot -> near.contains(graph.neighbour(slot)))
            .map(graph::link)
            .distinct()
            .limit((long) LINKS_FOR_EACH_NODE * limit)
            .mapToObj(
                at ->
                    new NearLink(
                        names.name(Links.tail(links[at])),
                        names.name(Links.head(links[at])),
                        at < added.length
                            ? LinkChange.Kind.ADD
                            : at < changed.length ? LinkChange.Kind.REMOVE : null))
            .toList());
  }

  private static int idOf(String name, NodeNames names) {
    if (names.id(name) < 0) {
      throw new Refusal(
          ErrorCode.NOT_FOUND, "The overlay has no node '" + name + "'. Give its whole name.");
    }
    return names.id(name);
  }

  private static List<Integer> defaultCentres(
      long[] added, long[] removed, NodeNames names, int most) {
    List<Integer> ends =
        Stream.of(added, removed)
            .flatMapToLong(links -> Arrays.stream(links).limit(Math.max(1, most / 4)))
            .boxed()
            .flatMap(link -> Stream.of(Links.tail(link), Links.head(link)))
            .distinct()
            .limit(most)
            .toList();
    return ends.isEmpty() && names.size() > 0 ? List.of(0) : ends;
  }

  private static Set<Integer> nearest(Adjacency graph, List<Integer> centres, int limit) {
    Set<Integer> found = new LinkedHashSet<>(centres);
    Deque<Integer> queue = new ArrayDeque<>(centres);
    while (!queue.isEmpty()) {
      int node = queue.remove();
      for (int slot = graph.start(node); slot < graph.end(node) && found.size() < limit; slot++) {
        if (found.add(graph.neighbour(slot))) {
          queue.add(graph.neighbour(slot));
        }
      }
    }
    return found;
  }
}
