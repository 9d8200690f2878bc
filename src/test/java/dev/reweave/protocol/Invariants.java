package dev.reweave.protocol;

import dev.reweave.topology.DisjointSets;
import java.util.List;

/** What must hold at every instant, for any supervisor and any network. */
final class Invariants {
  private Invariants() {}

  static void check(Cluster cluster) {
    List<String> members = List.copyOf(cluster.nodes.keySet());
    DisjointSets parts = new DisjointSets(members.size());
    for (Node node : cluster.nodes.values()) {
      for (Link link : node.stored().links().values()) {
        Node peer = cluster.nodes.get(link.peer().key());
        if (peer == null) {
          throw new AssertionError(
              node.settings().self().name() + " holds a link to the sybil " + link.peer().name());
        }
        if (connects(link) && connects(peer.stored().links().get(link.id()))) {
          parts.union(
              members.indexOf(node.settings().self().key()), members.indexOf(link.peer().key()));
        }
      }
    }
    if (parts.sizeOf(0) < members.size()) {
      throw new AssertionError("The overlay is split");
    }
  }

  static boolean connects(Link end) {
    return end != null && end.state() != Link.State.PENDING;
  }
}
