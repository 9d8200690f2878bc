package dev.reweave.planner.model;

import dev.reweave.planner.constraints.Constraints;
import dev.reweave.primitive.Steps;
import dev.reweave.rules.Neighbours;
import dev.reweave.topology.DisjointSets;
import dev.reweave.topology.Links;
import dev.reweave.topology.NodeNames;
import dev.reweave.topology.Topology;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Nodes that hang together without the avoided ones, as a planning problem of their own. So no
 * strategy needs to know of avoided nodes.
 */
public final class Part {
  public final Instance instance;

  /** Each node's id in the whole, unless this is the whole. */
  private final int @Nullable [] ids;

  private Part(Instance instance, int @Nullable [] ids) {
    this.instance = instance;
    this.ids = ids;
  }

  /** The parts in which something changes. Each must be connected in the target too. */
  public static List<Part> of(Instance whole) {
    Constraints constraints = whole.constraints;
    if (!constraints.avoidsAny()) {
      return List.of(new Part(whole, null));
    }
    LongPredicate isFixed =
        link -> constraints.isAvoided(Links.tail(link)) || constraints.isAvoided(Links.head(link));
    DisjointSets sets = new DisjointSets(whole.nodeCount);
    Arrays.stream(whole.source.links())
        .filter(isFixed.negate())
        .forEach(link -> sets.union(Links.tail(link), Links.head(link)));
    Map<Integer, Contents> changing = new TreeMap<>();
    for (long link : Links.concat(whole.missing, whole.excess)) {
      changing.computeIfAbsent(sets.find(Links.tail(link)), root -> new Contents());
    }
    int[] position = new int[whole.nodeCount];
    for (int node = 0; node < position.length; node++) {
      Contents part = changing.get(sets.find(node));
      if (part != null) {
        position[node] = part.nodes.size();
        part.nodes.add(node);
      }
    }
    for (boolean inSource : new boolean[] {true, false}) {
      for (long link : (inSource ? whole.source : whole.target).links()) {
        Contents part = changing.get(sets.find(Links.tail(link)));
        if (part != null && !isFixed.test(link)) {
          (inSource ? part.source : part.target)
              .add(Links.of(position[Links.tail(link)], position[Links.head(link)]));
        }
      }
    }
    long[] fixed = Arrays.stream(whole.source.links()).filter(isFixed).toArray();
    int[] fixedLinks = Links.degrees(whole.nodeCount, fixed);
    Neighbours fixedNeighbours = new Neighbours(whole.nodeCount, fixed);
    return changing.values().stream()
        .map(part -> part.within(whole, fixedLinks, fixedNeighbours))
        .toList();
  }

  /** Steps of this part, by the ids of the whole. */
  public Steps inWhole(Steps steps) {
    int[] known = ids;
    if (known == null) {
      return steps;
    }
    Steps renamed = new Steps();
    steps.forEach(step -> renamed.add(step.map(node -> known[node])));
    return renamed;
  }

  private static final class Contents {
    final IntArrayList nodes = new IntArrayList();
    final LongArrayList source = new LongArrayList();
    final LongArrayList target = new LongArrayList();

    Part within(Instance whole, int[] fixedLinks, Neighbours fixedNeighbours) {
      int[] ids = nodes.toIntArray();
      Topology start =
          new Topology(
              NodeNames.of(Arrays.stream(ids).mapToObj(whole.source.names()::name).toList()),
              whole.directed,
              source.toLongArray());
      return new Part(
          new Instance(
              start,
              start.withLinks(target.toLongArray()),
              whole.constraints.among(ids, fixedLinks, fixedNeighbours),
              whole.monitor),
          ids);
    }
  }
}
