package dev.reweave.topology;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The connected parts of a topology, whatever the direction of its links. */
public final class Components {
  private final NodeNames names;
  private final DisjointSets sets;
  private final int count;

  public Components(Topology topology) {
    names = topology.names();
    sets = new DisjointSets(names.size());
    int parts = names.size();
    for (long link : topology.links()) {
      if (sets.union(Links.tail(link), Links.head(link))) {
        parts--;
      }
    }
    count = parts;
  }

  public int count() {
    return count;
  }

  /** The names in each part, largest part first. */
  public List<List<String>> parts() {
    Map<Integer, List<String>> byRoot = new LinkedHashMap<>();
    for (int node = 0; node < names.size(); node++) {
      byRoot.computeIfAbsent(sets.find(node), root -> new ArrayList<>()).add(names.name(node));
    }
    return byRoot.values().stream().sorted(Comparator.comparingInt(part -> -part.size())).toList();
  }
}
