package dev.reweave.protocol;

import dev.reweave.topology.DisjointSets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * What must hold at every instant, for any supervisor and any network. Only a death may split the
 * overlay: the links that a dead node held still count, whether or not it has been evicted since.
 */
final class Invariants {
  private Invariants() {}

  static void check(Cluster cluster) {
    List<String> keys = List.copyOf(cluster.nodes.keySet());
    Map<String, Integer> ids = new HashMap<>();
    keys.forEach(key -> ids.put(key, ids.size()));
    DisjointSets parts = new DisjointSets(keys.size());
    for (Node node : cluster.nodes.values()) {
      String key = node.settings().self().key();
      if (node.causeOfHalt().isPresent()) {
        throw new AssertionError(key + " has halted, though no copy of it exists");
      }
      for (Link link : node.stored().links().values()) {
        Node peer = cluster.nodes.get(link.peer().key());
        if (peer == null) {
          throw new AssertionError(key + " holds a link to the sybil " + link.peer().name());
        }
        if (node.stored().membership().gone().contains(link.peer().key())) {
          throw new AssertionError(key + " holds a link to the evicted " + link.peer().name());
        }
        if (cluster.dead.contains(key)
            || (connects(link) && connects(peer.stored().links().get(link.id())))) {
          parts.union(ids.get(key), ids.get(link.peer().key()));
        }
        if (connects(link) && connects(peer.stored().links().get(link.id()))) {
          cluster.newcomers.remove(key);
        }
      }
    }
    cluster.bridgesToTheDead.forEach(
        (left, neighbour) -> parts.union(ids.get(left), ids.get(neighbour)));
    Stream<String> members =
        keys.stream()
            .filter(
                key ->
                    cluster.isAlive(key)
                        && !cluster.newcomers.contains(key)
                        && cluster.nodes.get(key).stored().membership().status()
                            != Membership.Status.LEFT);
    if (members.map(key -> parts.find(ids.get(key))).distinct().count() > 1) {
      throw new AssertionError("The overlay is split");
    }
  }

  static boolean connects(Link end) {
    return end != null && end.state() != Link.State.PENDING;
  }
}
