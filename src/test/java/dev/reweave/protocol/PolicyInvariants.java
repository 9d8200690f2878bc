package dev.reweave.protocol;

import dev.reweave.protocol.trust.Policy;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;

/**
 * Invariant 3 as the threat model states it, on the links that both ends really hold. It remembers
 * which policies have been met, so that losing them bit by bit is found too.
 */
final class PolicyInvariants {
  private final Cluster cluster;

  /** A node's key, and the name of a neighbour that it keeps and has had. */
  private final Set<List<String>> protectedPairs = new HashSet<>();

  private final Map<String, Integer> minimumsMet = new HashMap<>();

  /** Those that have run the first release beside a liar, and so may have been left half links. */
  PolicyInvariants(Cluster cluster) {
    this.cluster = cluster;
  }

  void check() {
    long excused = cluster.nodes.values().stream().filter(node -> !isReliable(node)).count();
    for (Node node : cluster.nodes.values()) {
      String key = node.settings().self().key();
      Policy policy = node.policy();
      if (policy.equals(Policy.NONE) || !isReliable(node)) {
        protectedPairs.removeIf(pair -> pair.get(0).equals(key));
        minimumsMet.remove(key);
      } else {
        check(node, key, policy, excused);
      }
    }
  }

  private void check(Node node, String key, Policy policy, long excused) {
    Set<String> established = neighboursOf(node, link -> isEstablished(node, link));
    Set<String> firm = neighboursOf(node, link -> isReliable(peerOf(link)));
    for (String kept : policy.keep()) {
      if (established.contains(kept)) {
        protectedPairs.add(List.of(key, kept));
      }
      if (protectedPairs.contains(List.of(key, kept))
          && cluster.node(kept) != null
          && isReliable(cluster.node(kept))
          && !firm.contains(kept)) {
        throw new AssertionError(key + " has lost its protected link to " + kept);
      }
    }
    if (established.size() >= policy.minNeighbours()) {
      minimumsMet.put(key, policy.minNeighbours());
    }
    if (firm.size()
        < Math.min(policy.minNeighbours(), minimumsMet.getOrDefault(key, 0)) - excused) {
      throw new AssertionError(key + " has only the honest neighbours " + firm);
    }
  }

  private Set<String> neighboursOf(Node node, Predicate<Link> counts) {
    Set<String> names = new TreeSet<>();
    for (Link link : node.stored().links().values()) {
      Link far = peerOf(link).stored().links().get(link.id());
      if (Invariants.connects(link)
          && Invariants.connects(far)
          && far.peer().id().equals(node.settings().self().id())
          && counts.test(link)) {
        names.add(link.peer().name());
      }
    }
    return names;
  }

  /** A link that a liar has made may yet go by a denial that is under way (rules V7 and P9). */
  private boolean isEstablished(Node node, Link link) {
    return link.pin() == null
        && (cluster.outcasts.stream().noneMatch(liar -> link.id().startsWith(liar + ":"))
            || new Confirmations(new WorkingState(node)).isSure(link));
  }

  /** Honest, alive, and still a member. */
  private boolean isReliable(Node node) {
    String key = node.settings().self().key();

    return cluster.isAlive(key)
        && !cluster.outcasts.contains(key)
        && node.stored().membership().status() != Membership.Status.LEFT
        && cluster.nodes.values().stream()
            .noneMatch(
                other ->
                    other.stored().membership().gone().contains(key)
                        && !cluster.outcasts.contains(other.settings().self().key()));
  }

  private Node peerOf(Link link) {
    return cluster.nodes.get(link.peer().key());
  }

  void forget() {
    protectedPairs.clear();
    minimumsMet.clear();
  }
}
