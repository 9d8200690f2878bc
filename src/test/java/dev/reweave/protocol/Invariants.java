package dev.reweave.protocol;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reweave.topology.DisjointSets;
import dev.reweave.topology.Topology;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * What must hold at every instant, for any supervisor and any network. Only a death may split the
 * overlay: the links that a dead node held still count, whether or not it has been evicted since.
 * The same goes for every link that an outcast has had. {@link NodeInvariants} has what one node
 * can break alone.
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
        cluster.everLinked.add(List.of(key, link.peer().key()));
        if (cluster.outcasts.contains(link.peer().key())) {
          cluster.bridgesToTheDead.add(List.of(key, link.peer().key()));
        }
        Link far = peer.stored().links().get(link.id());
        boolean firm = connects(link) && connects(far) && far.peer().key().equals(key);
        if (cluster.dead.contains(key) || firm) {
          parts.union(ids.get(key), ids.get(link.peer().key()));
        }
        if (firm) {
          cluster.newcomers.remove(key);
        }
      }
    }
    cluster.bridgesToTheDead.forEach(
        ends -> parts.union(ids.get(ends.get(0)), ids.get(ends.get(1))));
    Stream<String> members =
        keys.stream()
            .filter(
                key ->
                    cluster.isAlive(key)
                        && !cluster.outcasts.contains(key)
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

  /** The topology of a quiet cluster, on which both ends of every link must agree. */
  static Topology agreedTopology(Cluster cluster) {
    Map<String, List<List<String>>> ends = new TreeMap<>();
    for (Node node : cluster.living()) {
      for (Link link : node.stored().links().values()) {
        List<String> pair = Arrays.asList(node.settings().self().name(), link.peer().name());
        if (cluster.directed
            ? link.direction() == Link.Direction.IN
            : pair.get(0).compareTo(pair.get(1)) > 0) {
          Collections.reverse(pair);
        }
        ends.computeIfAbsent(link.id(), id -> new ArrayList<>()).add(pair);
      }
    }
    ends.forEach(
        (id, pairs) ->
            assertThat(pairs.size() == 2 && pairs.get(0).equals(pairs.get(1)))
                .as("both ends hold %s", id)
                .isTrue());
    return Topology.ofPairs(
        cluster.directed, ends.values().stream().map(pairs -> pairs.get(0)).toList());
  }
}
