package dev.reweave.protocol;

import dev.reweave.protocol.trust.Certificate;
import dev.reweave.protocol.trust.Policy;
import dev.reweave.protocol.trust.Statement;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** What must hold for each change of one node's state, whoever lies to it. */
record NodeInvariants(Cluster cluster, Node before, Node after) {
  static void check(Cluster cluster, Node before, Node after) {
    NodeInvariants change = new NodeInvariants(cluster, before, after);
    change.noThirdNodeTouchesLink();
    change.onlyQuorumAdmitsAndRevokes();
    change.newNeighbourHasSpoken();
    change.policyStaysMet();
    change.stateStaysBounded();
  }

  private void noThirdNodeTouchesLink() {
    for (Link old : before.stored().links().values()) {
      Link now = after.stored().links().get(old.id());
      if (now != null) {
        require(
            now.peer().id().equals(old.peer().id())
                && (Invariants.connects(now) || !Invariants.connects(old)),
            "has a link replaced");
        require(
            now.pin() == null
                || now.pin().equals(now.id())
                || isLedBy(now.pin(), self())
                || isLedBy(now.pin(), now.peer().key()),
            "has a link pinned by a third node");
      } else if (old.pin() == null) {
        require(
            isGone(old.peer().key())
                || after.stored().membership().status() == Membership.Status.LEFT
                || hasDropped(old.peer().key())
                || isHalf(old),
            "loses a link that no step has pinned");
      }
    }
  }

  private void onlyQuorumAdmitsAndRevokes() {
    for (Link link : after.stored().links().values()) {
      boolean awaitsWelcome = link.id().startsWith("join:") && link.pin() != null;
      Link old = before.stored().links().get(link.id());
      boolean isNew = old == null || (link.id().startsWith("join:") && !Invariants.connects(old));
      require(
          after.authorities() == null
              || !isNew
              || awaitsWelcome
              || cluster.signers.hasQuorumFor(
                  new Statement.Admission(link.peer().name(), link.peer().key()))
              || before.stored().links().values().stream()
                  .anyMatch(
                      other ->
                          Invariants.connects(other) && other.peer().id().equals(link.peer().id())),
          "takes a neighbour that no quorum has admitted");
    }
    for (Certificate decided : after.credentials().decided()) {
      require(cluster.signers.hasQuorumFor(decided.statement()), "obeys fewer than a quorum");
      require(
          !(decided.statement() instanceof Statement.Revocation revoked)
              || revoked.key().equals(self())
              || isGone(revoked.key()),
          "does not refuse a revoked key");
    }
  }

  /** Rule C3: otherwise an old contact could bring a retired address and attributes back. */
  private void newNeighbourHasSpoken() {
    for (Link link : after.stored().links().values()) {
      Link old = before.stored().links().get(link.id());
      require(
          old == null
              || Invariants.connects(old)
              || !Invariants.connects(link)
              || cluster.outcasts.contains(link.peer().key())
              || cluster.everLinked.contains(List.of(link.peer().key(), self()))
              || before.stored().links().values().stream()
                  .anyMatch(
                      other ->
                          Invariants.connects(other) && other.peer().id().equals(link.peer().id())),
          "takes a neighbour that has never spoken to it");
    }
  }

  /** Only the very change in which a neighbour departs or denies a link is excused. */
  private void policyStaysMet() {
    Policy policy = after.policy();
    if (policy.equals(Policy.NONE)
        || !after.stored().membership().gone().equals(before.stored().membership().gone())
        || before.stored().links().values().stream()
            .anyMatch(old -> old.pin() == null && !after.stored().links().containsKey(old.id()))) {
      return;
    }
    List<Set<String>> had = possibleNeighboursOf(before);
    List<Set<String>> has = possibleNeighboursOf(after);
    Predicate<Set<String>> enough = names -> names.size() >= policy.minNeighbours();
    require(
        has.stream().allMatch(enough) || !had.stream().allMatch(enough),
        "may get too few neighbours");
    for (String kept : policy.keep()) {
      Predicate<Set<String>> linked = names -> names.contains(kept);
      require(
          has.stream().allMatch(linked) || !had.stream().allMatch(linked),
          "may lose a protected link");
    }
  }

  private void stateStaysBounded() {
    NodeState state = after.stored();
    int maxLinks = after.settings().maxLinks();
    long replacing =
        state.transactions().values().stream()
            .filter(step -> step.terms().consumedAt(after.settings().self().id()) != null)
            .count();
    require(state.links().size() - replacing <= maxLinks, "has too many links");
    require(
        state.transactions().values().stream().filter(step -> !isLedBy(step.id(), self())).count()
            <= state.links().size() + state.membership().gone().size() * maxLinks,
        "keeps steps that pin nothing");
    require(
        state.spent() == null || state.spent().size() <= SpentOrders.REMEMBERED_ACTORS,
        "remembers too many orders");
    require(
        state.partings() == null || state.partings().size() <= maxLinks, "keeps too many partings");
    require(
        after.credentials().decided().stream().distinct().count()
            == after.credentials().decided().size(),
        "keeps a certificate twice");
  }

  /** Its neighbours for each way in which its steps in flight could end. */
  private static List<Set<String>> possibleNeighboursOf(Node node) {
    List<Terms> steps =
        node.stored().transactions().values().stream()
            .filter(
                step ->
                    step.phase() == Transaction.Phase.PREPARING
                        || step.phase() == Transaction.Phase.COMMITTED)
            .map(Transaction::terms)
            .toList();
    List<Set<String>> outcomes = new ArrayList<>();
    for (int committed = 0; committed < 1 << steps.size(); committed++) {
      Map<String, Link> links = new HashMap<>(node.stored().links());
      links.values().removeIf(link -> link.id().startsWith("join:") && !Invariants.connects(link));
      for (int at = 0; at < steps.size(); at++) {
        Terms step = steps.get(at);
        String lost =
            (committed >> at & 1) == 0 ? step.id() : step.consumedAt(node.settings().self().id());
        // By P2 that is only a link which the step still pins. noThirdNodeTouchesLink checks it.
        links.values().removeIf(link -> link.id().equals(lost) && step.id().equals(link.pin()));
      }
      outcomes.add(
          links.values().stream().map(link -> link.peer().name()).collect(Collectors.toSet()));
    }
    return outcomes;
  }

  /** Whether an outcast may have left this end alone with the link. */
  private boolean isHalf(Link link) {
    // Only a denial takes such a link away, and that ends no step.
    if (cluster.outcasts.isEmpty()
        || !before
            .stored()
            .transactions()
            .keySet()
            .equals(after.stored().transactions().keySet())) {
      return false;
    }
    Link far = cluster.nodes.get(link.peer().key()).stored().links().get(link.id());
    return cluster.outcasts.contains(link.peer().key())
        || far == null
        || mayHaveComeLate(link)
        || !far.peer().key().equals(self())
        || (cluster.directed && far.direction() == link.direction());
  }

  /**
   * An outcast can give the far end its half after that has denied the link. Nothing relies on it
   * until this end has heard from that one again, which voids the denial (rules V7 and P9).
   */
  private boolean mayHaveComeLate(Link link) {
    Lineage far = cluster.nodes.get(link.peer().key()).stored().lineage();
    return cluster.outcasts.stream().anyMatch(outcast -> isLedBy(link.id(), outcast))
        && far != null
        && far.progress() > link.peer().progress();
  }

  private static boolean isLedBy(String step, String key) {
    return step.startsWith(key + ":");
  }

  private boolean hasDropped(String key) {
    Membership theirs = cluster.nodes.get(key).stored().membership();
    return theirs.status() == Membership.Status.LEFT || theirs.gone().contains(self());
  }

  private boolean isGone(String key) {
    return after.stored().membership().gone().contains(key);
  }

  private String self() {
    return after.settings().self().key();
  }

  private void require(boolean holds, String fault) {
    if (!holds) {
      throw new AssertionError(self() + " " + fault);
    }
  }
}
