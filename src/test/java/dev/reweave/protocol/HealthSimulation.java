package dev.reweave.protocol;

import dev.reweave.Graphs;
import dev.reweave.primitive.Primitive;
import dev.reweave.primitive.Step;
import dev.reweave.protocol.trust.Trust;
import dev.reweave.topology.DisjointSets;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * One seeded run in which links break and recover at random, under a hostile supervisor, on a
 * network that loses and reorders, with crashes. Invariant 5 is checked at every write.
 */
final class HealthSimulation {
  private static final int EVENTS = 600;

  private final Random random;
  private final Cluster cluster;
  private final List<String> keys;
  private final Set<Set<String>> broken = new HashSet<>();
  private final Map<Set<String>, Long> changedAt = new HashMap<>();

  /** By step, when its actor first stored it. */
  private final Map<String, Long> begunAt = new HashMap<>();

  private final Map<String, NodeState> stored = new HashMap<>();
  private long now;
  private int delegations;

  HealthSimulation(Random random, Consumer<String> trace) {
    this.random = random;
    cluster =
        new Cluster(
            Graphs.connected(
                random, 3 + random.nextInt(4), random.nextInt(5), random.nextInt(4) == 0),
            8);
    cluster.trace = trace;
    cluster
        .living()
        .forEach(node -> cluster.trust(node.settings().self().name(), Trust.NONE.checkingLinks()));
    keys = List.copyOf(cluster.nodes.keySet());
    cluster.nodes.forEach((key, node) -> stored.put(key, node.stored()));
    cluster.onStore = this::check;
  }

  /** Returns how many delegations took a link away while some link was broken. */
  int run() {
    for (now = 1; now <= EVENTS; now++) {
      String node = pick(keys);
      int dice = random.nextInt(100);
      if (dice < 3) {
        toggle(node, random.nextBoolean() ? pick(keys) : neighbourOf(node).key());
      } else if (dice < 9) {
        Primitive type =
            random.nextInt(3) > 0 ? Primitive.DELEGATION : pick(List.of(Primitive.values()));
        cluster.order(
            "hostile-" + now,
            new Step<>(
                type,
                cluster.nodes.get(node).settings().self().id(),
                neighbourOf(node),
                type.hasSubject() ? neighbourOf(node) : null));
      } else if (dice < 11) {
        // What periodic checks have shown may be of any age.
        cluster.adopt(
            LinkHealth.failing(
                cluster.nodes.get(node),
                keys.stream().filter(other -> isBroken(node, other)).collect(Collectors.toSet())),
            true);
      } else if (dice < 12) {
        cluster.restart(node);
      } else if (dice < 45) {
        answerChecks(node);
      } else if (dice < 50 || cluster.wire.isEmpty()) {
        cluster.adopt(cluster.nodes.get(node).tick(), true);
      } else {
        Cluster.Packet packet =
            cluster.wire.remove(random.nextInt(Math.min(3, cluster.wire.size())));
        if (dice > 51) {
          cluster.deliver(packet);
        }
      }
    }
    for (int turn = 0; turn < 4 * Cluster.PATIENCE && !cluster.isQuiet(); turn++) {
      keys.forEach(this::answerChecks);
      cluster.flow().tick(1).flow();
    }
    cluster.settle();
    return delegations;
  }

  private void toggle(String one, String other) {
    if (!one.equals(other)) {
      Set<String> pair = Set.of(one, other);
      boolean breaks = !broken.remove(pair) && broken.add(pair);
      changedAt.put(pair, now);
      cluster.log(() -> one + " - " + other + (breaks ? " breaks" : " recovers"));
    }
  }

  private void answerChecks(String node) {
    for (LinkHealth.Check check : LinkHealth.askedBy(cluster.nodes.get(node))) {
      cluster.adopt(
          LinkHealth.checked(
              cluster.nodes.get(node), check, isBroken(node, check.peerKey()) ? "no reply" : null),
          true);
    }
  }

  /**
   * The stated limit is that a link can die just after its check. So one that has changed since a
   * step of the writing node began counts as working.
   */
  private void check(String key, NodeState after) {
    after.transactions().keySet().forEach(step -> begunAt.putIfAbsent(step, now));
    NodeState before = stored.get(key);
    long since = before.transactions().keySet().stream().mapToLong(begunAt::get).min().orElse(now);
    DisjointSets had = partsBy(pair -> !broken.contains(pair));
    stored.put(key, after);
    DisjointSets has = partsBy(pair -> !broken.contains(pair) || changedAt.get(pair) >= since);
    for (int node = 0; node < keys.size(); node++) {
      if (has.find(node) != has.find(had.find(node))) {
        throw new AssertionError(
            key + " separates " + keys.get(node) + " from " + keys.get(had.find(node)));
      }
    }
    delegations +=
        !broken.isEmpty()
                && before.transactions().values().stream()
                    .anyMatch(
                        step ->
                            step.terms().step().type() == Primitive.DELEGATION
                                && step.phase() == Transaction.Phase.RELEASING
                                && !after.transactions().containsKey(step.id()))
            ? 1
            : 0;
  }

  private DisjointSets partsBy(Predicate<Set<String>> works) {
    DisjointSets parts = new DisjointSets(keys.size());
    stored.forEach(
        (key, state) ->
            state.links().values().stream()
                .filter(
                    link ->
                        Invariants.connects(link)
                            && Invariants.connects(
                                stored.get(link.peer().key()).links().get(link.id()))
                            && works.test(Set.of(key, link.peer().key())))
                .forEach(link -> parts.union(keys.indexOf(key), keys.indexOf(link.peer().key()))));
    return parts;
  }

  private boolean isBroken(String one, String other) {
    return !one.equals(other) && broken.contains(Set.of(one, other));
  }

  private Identity neighbourOf(String node) {
    return pick(List.copyOf(cluster.nodes.get(node).stored().links().values())).peer().id();
  }

  private <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
