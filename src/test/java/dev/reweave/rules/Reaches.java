package dev.reweave.rules;

import dev.reweave.Graphs;
import dev.reweave.topology.DisjointSets;
import dev.reweave.topology.Links;
import dev.reweave.topology.Topology;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;

/** Overlays in which some nodes are outbound-only. */
public final class Reaches {
  private Reaches() {}

  /** Names from x on are outbound-only, and the rest relay. */
  public static Reach byName(String name) {
    return name.compareTo("x") >= 0 ? Reach.OUTBOUND_ONLY : Reach.RELAY;
  }

  public static OverlayRules byName(Topology topology) {
    return OverlayRules.of(topology.names().asList().stream().map(Reaches::byName).toList());
  }

  /** At least one relay and one outbound-only node. */
  public static List<Reach> random(Random random, int size) {
    List<Reach> reaches = new ArrayList<>(List.of(Reach.values()));
    while (reaches.size() < size) {
      reaches.add(Reach.values()[random.nextInt(2)]);
    }
    Collections.shuffle(reaches, random);
    return reaches;
  }

  /** A random tree of links that can exist, and a few more. */
  public static Topology connected(Random random, List<Reach> reaches, boolean directed) {
    DisjointSets parts = new DisjointSets(reaches.size());
    LongArrayList links = new LongArrayList();
    for (int left = reaches.size() - 1; left > 0; ) {
      long link = Graphs.randomLink(random, reaches.size());
      if (reaches.get(Links.tail(link)).canLink(reaches.get(Links.head(link)))) {
        boolean joins = parts.union(Links.tail(link), Links.head(link));
        left -= joins ? 1 : 0;
        if (joins || random.nextInt(10) == 0) {
          links.add(link);
        }
      }
    }
    return Graphs.empty(reaches.size(), directed).withLinks(links.toLongArray());
  }
}
