package dev.reweave;

import dev.reweave.primitive.Primitive;
import dev.reweave.primitive.Step;
import dev.reweave.targets.Shape;
import dev.reweave.topology.Components;
import dev.reweave.topology.Links;
import dev.reweave.topology.NodeNames;
import dev.reweave.topology.Topology;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.jgrapht.alg.connectivity.ConnectivityInspector;
import org.jgrapht.graph.DefaultEdge;
import org.jgrapht.graph.Multigraph;

/** Topologies for tests, and JGraphT as an independent judge of them. */
public final class Graphs {
  private Graphs() {}

  /** Reads "a-b b-c" as undirected links and "a>b b>c" as directed ones; _ is a blank in a name. */
  public static Topology of(String links) {
    return Topology.ofPairs(
        links.contains(">"),
        Arrays.stream(links.split(" "))
            .map(link -> List.of(link.replace('_', ' ').split("[->]")))
            .toList());
  }

  public static Topology empty(int size, boolean directed) {
    return new Topology(
        NodeNames.of(IntStream.range(0, size).mapToObj(id -> "n" + id).toList()),
        directed,
        new long[0]);
  }

  /** A random tree, bushy or stringy, and some more links, parallel ones among them. */
  public static Topology connected(Random random, int size, int extra, boolean directed) {
    int[] nodes = IntArrays.shuffle(IntStream.range(0, size).toArray(), random);
    int reach = random.nextBoolean() ? 2 : size;
    LongArrayList links = new LongArrayList();
    for (int at = 1; at < size; at++) {
      long link = Links.of(nodes[at], nodes[at - 1 - random.nextInt(Math.min(at, reach))]);
      links.add(random.nextBoolean() ? link : Links.reversed(link));
    }
    for (int added = 0; size > 1 && added < extra; added++) {
      links.add(
          random.nextInt(5) == 0
              ? links.getLong(random.nextInt(links.size()))
              : randomLink(random, size));
    }
    return empty(size, directed).withLinks(links.toLongArray());
  }

  public static long randomLink(Random random, int size) {
    int tail = random.nextInt(size);
    return Links.of(tail, (tail + 1 + random.nextInt(size - 1)) % size);
  }

  /** Adds random links and removes as many others as leave the topology connected. */
  public static Topology churned(Random random, Topology source, int changes) {
    Topology target = source;
    for (int change = 0; source.nodeCount() > 1 && change < changes; change++) {
      long[] removed = {target.links()[random.nextInt(target.linkCount())]};
      target = target.changed(new long[] {randomLink(random, source.nodeCount())}, new long[0]);
      Topology smaller = target.changed(new long[0], removed);
      target = new Components(smaller).count() == 1 ? smaller : target;
    }
    return target;
  }

  /** A union of random rings. */
  public static Topology rings(int size, int count, boolean directed, long seed) {
    return new Shape(
            Shape.Kind.EXPANDER,
            List.of(),
            List.of(),
            null,
            2 * count,
            1000 + seed,
            false,
            null,
            null)
        .over(empty(size, directed), Integer.MAX_VALUE);
  }

  /** Every step among so many nodes, legal or not. */
  public static List<Step<Integer>> allSteps(int size) {
    List<Step<Integer>> steps = new ArrayList<>();
    for (Primitive type : Primitive.values()) {
      for (int code = 0; code < size * size * (type.hasSubject() ? size : 1); code++) {
        steps.add(
            new Step<>(
                type,
                code % size,
                code / size % size,
                type.hasSubject() ? code / size / size : null));
      }
    }
    return steps;
  }

  public static Multigraph<Integer, DefaultEdge> asJgrapht(int size, long[] links) {
    Multigraph<Integer, DefaultEdge> graph = new Multigraph<>(DefaultEdge.class);
    IntStream.range(0, size).forEach(graph::addVertex);
    Arrays.stream(links).forEach(link -> graph.addEdge(Links.tail(link), Links.head(link)));
    return graph;
  }

  public static boolean isConnected(Topology topology) {
    return new ConnectivityInspector<>(asJgrapht(topology.nodeCount(), topology.links()))
        .isConnected();
  }
}
