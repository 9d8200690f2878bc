package dev.reweave.protocol;

import dev.reweave.refusal.Refusal;
import dev.reweave.rules.Reach;
import dev.reweave.topology.Components;
import dev.reweave.topology.Topology;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/** The members' honest operators in a simulation: they invite, leave, and evict the dead. */
record Operators(Cluster cluster, Random random, boolean withOutbound) {
  /** A node drops the links to one neighbour at a time, and rests between. */
  private static final int ROUNDS_TO_DROP_HALF_LINKS = 4 * (Greetings.QUIET_ROUNDS + 1);

  void act() {
    String name = anyLiving();
    try {
      switch (random.nextInt(10)) {
        case 0, 1 ->
            invite(
                cluster.nodes.size() < 7 && random.nextBoolean()
                    ? "new" + cluster.nodes.size()
                    : anyLiving(),
                name);
        case 2, 3 -> {
          cluster.log(() -> name + " tries to leave");
          cluster.operate(name, Operator::leave);
          loseAnswersToFarewell(name);
        }
        case 4 -> cluster.operate(name, Operator::stay);
        case 5 -> cluster.operate(name, operator -> operator.expireInvitations(100));
        default -> {
          if (cluster.dead.isEmpty() && cluster.outcasts.isEmpty() && random.nextInt(4) == 0) {
            cluster.kill(name);
          } else {
            cluster.dead.forEach(dead -> cluster.evict(name, dead.substring(4)));
          }
        }
      }
    } catch (Refusal refused) {
      cluster.log(refused::getMessage);
    }
  }

  /**
   * Evicts the dead everywhere, lets all settle, and keeps the largest part of the members that
   * remain.
   */
  void cleanUp() {
    for (Node survivor : cluster.living()) {
      cluster.dead.forEach(
          dead -> cluster.evict(survivor.settings().self().name(), dead.substring(4)));
    }

    admitAll();
    cluster.flow().tick(1).flow().living().stream()
        .filter(this::asksOneThatDoesNotConnect)
        .forEach(this::waitOneDay);
    cluster.settle();
    if (!cluster.outcasts.isEmpty()) {
      cluster.nodes.keySet().forEach(cluster::restart);
    }
    for (int round = 0; !cluster.outcasts.isEmpty() && round < ROUNDS_TO_DROP_HALF_LINKS; round++) {
      cluster.greet();
    }
    cluster.living().forEach(this::dropHalfLinksThatCannotBeDenied);
    Topology left = cluster.topology();
    List<String> kept = left.nodeCount() == 0 ? List.of() : new Components(left).parts().get(0);
    cluster.nodes.values().removeIf(node -> !kept.contains(node.settings().self().name()));
    cluster.policies.forget();
    cluster.dead.clear();
    cluster.outcasts.clear();
    cluster.bridgesToTheDead.clear();
    kept.forEach(name -> cluster.operate(name, Operator::stay));
  }

  /** Now and then, for the minute that a parting from a node that has left lasts. */
  private void loseAnswersToFarewell(String name) {
    Contact last = cluster.node(name).stored().membership().farewell();
    if (last != null && cluster.isAlive(last.key()) && withOutbound && random.nextInt(16) == 0) {
      cluster.flow(packet -> packet.message() instanceof Message.Detach);
      cluster.wire.removeIf(packet -> packet.message() instanceof Message.Detached);
      for (int round = 0; round < 14; round++) {
        cluster.adopt(cluster.nodes.get(last.key()).greet(), false);
      }
    }
  }

  /**
   * A limit in the threat model: an outbound-only node does not connect for a link that it lacks.
   */
  private void dropHalfLinksThatCannotBeDenied(Node node) {
    WorkingState state = new WorkingState(node);
    state
        .links
        .byId
        .values()
        .removeIf(
            link ->
                cluster.outcasts.stream().anyMatch(liar -> link.id().startsWith(liar + ":"))
                    && link.peer().reach() == Reach.OUTBOUND_ONLY
                    && !cluster
                        .nodes
                        .get(link.peer().key())
                        .stored()
                        .partners(link.peer().id())
                        .containsKey(state.self.key()));
    cluster.nodes.put(state.self.key(), state.effects().node());
  }

  /** Or a join could wait for ever. */
  private void admitAll() {
    if (!cluster.outcasts.isEmpty()
        || cluster.living().stream().anyMatch(node -> node.authorities() != null)) {
      for (Node node : cluster.living()) {
        String name = node.settings().self().name();
        cluster.trust(name, node.authorities() == null ? Signers.LAX : node.settings().trust());
        cluster.operate(
            name,
            operator ->
                operator.present(List.of(cluster.signers.sign(Signers.admission(name), "xy"))));
      }
    }
  }

  /**
   * R6: an outbound-only node keeps the connection only for a minute once it has left, or has heard
   * the farewell. It keeps none for a step or a link that a liar has only told the other end of.
   */
  private boolean asksOneThatDoesNotConnect(Node node) {
    Stream<Contact> farewell =
        Stream.ofNullable(node.stored().membership().farewell())
            .filter(
                last -> {
                  Membership theirs = cluster.nodes.get(last.key()).stored().membership();
                  return !cluster.outcasts.isEmpty()
                      || theirs.status() == Membership.Status.LEFT
                      || theirs.gone().contains(node.settings().self().key());
                });
    Stream<Contact> otherEnds =
        node.stored().transactions().values().stream()
            .filter(step -> cluster.outcasts.contains(step.terms().step().actor().key()))
            .flatMap(step -> step.terms().cast().stream())
            .filter(
                other ->
                    cluster.isAlive(other.key())
                        && !other.id().equals(node.settings().self().id()));
    return Stream.concat(farewell, otherEnds)
        .map(asked -> cluster.nodes.get(asked.key()))
        .anyMatch(asked -> !Connections.arrives(node, asked.settings().self().address(), asked));
  }

  private void waitOneDay(Node node) {
    Effects later = node.greet();
    for (int round = 0; round < Departures.ROUNDS_TO_GIVE_UP; round++) {
      later = later.node().greet();
    }
    cluster.adopt(later, true);
  }

  /** Only members invite or heal. */
  private void invite(String name, String sponsor) {
    Node known = cluster.node(name);
    Reach reach = known == null ? reachOfNewcomer() : Connections.reachOf(known);
    if (!cluster.newcomers.contains(Cluster.key(sponsor))
        && !cluster.newcomers.contains(Cluster.key(name))) {
      cluster.join(name, reach, sponsor);
      if (known != null && random.nextInt(4) == 0) {
        // The supervisor takes an older link away while the welcome is on its way.
        cluster
            .flowWithout(Message.Welcome.class, name)
            .order("DELEGATION %s %s %s".formatted(sponsor, anyLiving(), name));
        cluster.flowWithout(Message.Welcome.class, name);
      }
    }
  }

  private String anyLiving() {
    return cluster.living().get(random.nextInt(cluster.living().size())).settings().self().name();
  }

  private Reach reachOfNewcomer() {
    return withOutbound && random.nextInt(3) == 0 ? Reach.OUTBOUND_ONLY : Reach.RELAY;
  }
}
