package dev.reweave.protocol;

import static dev.reweave.protocol.Cluster.contact;
import static dev.reweave.protocol.Cluster.id;
import static dev.reweave.protocol.Cluster.key;
import static dev.reweave.protocol.Solo.link;
import static dev.reweave.protocol.Solo.outbound;
import static dev.reweave.protocol.Solo.sealed;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;

/** What a node tells and takes of contacts (rules P4, P9 and C2 to C6). */
class GreetingRulesTest {
  private static final Map<String, Link.Direction> UNKNOWN_LINK =
      Map.of("unknown", Link.Direction.BOTH);

  private final Solo node = new Solo(link("b"), link("c"));

  @Test
  void contactFollowsOnlyOnEarlierOnesOfItsOwnNode() {
    Contact second = new Contact(id("b"), "at-b", Map.of(), 2);
    assertThat(new Contact(id("b"), "elsewhere", Map.of(), 1).supersedes(second)).isFalse();
    assertThat(new Contact(id("b"), "elsewhere", Map.of(), 1).lacks(second)).isFalse();
    assertThat(sealed("b").supersedes(sealed("b"))).isFalse();
    assertThat(sealed("b").lacks(sealed("b"))).isFalse();
    assertThat(sealed("c").supersedes(contact("b"))).isFalse();
    assertThat(second.admittedBy(Map.of())).isEqualTo(second);
  }

  @Test
  void oldCopyIsShownItsContactRatherThanToldOfLostLinks() {
    Contact old = contact("b").with(1, Seal.blank(0, 4));
    assertThat(node.hear("b", new Message.Hello("first:b", old, UNKNOWN_LINK)))
        .containsExactly(new Message.Proof("first:b", node.own(), sealed("b"), List.of(), 4L));
    assertThat(node.hear("b", new Message.Hello("first:b", sealed("b"), UNKNOWN_LINK)))
        .hasExactlyElementsOfTypes(Message.Unlinked.class);
    assertThat(node.hear("b", new Message.Hello("first:b", sealed("b"), null)))
        .containsExactly(new Message.Proof("first:b", node.own(), null, null, 5L));
  }

  @Test
  void nodeThatHasLeftDisownsLinksToAllButTheOneThatAwaitsItsFarewell() {
    Solo leaf = new Solo(link("b"));
    leaf.operate(Operator::leave);
    assertThat(leaf.hear("b", new Message.Hello("first:b", sealed("b"), UNKNOWN_LINK))).isEmpty();
    assertThat(leaf.hear("c", new Message.Hello("first:c", sealed("c"), UNKNOWN_LINK)))
        .hasExactlyElementsOfTypes(Message.Unlinked.class);
  }

  @Test
  void greetingGoesOverActiveLinksAndNamesOnlySettledOnesWithItsRecipient() {
    Solo busy =
        new Solo(
            link("b"),
            link("c").with(Link.State.RETIRING, "step"),
            link("d"),
            new Link("pinned", sealed("b"), Link.Direction.BOTH, Link.State.ACTIVE, "step", 0));
    assertThat(busy.greet(1))
        .map(hello -> ((Message.Hello) hello).settled().keySet())
        .containsExactly(Set.of("first:b"), Set.of("first:d"));
  }

  @Test
  void neighboursHearOfChangeOnlyOnceItHasRested() {
    node.greet(1);
    List.of("b", "c")
        .forEach(
            name ->
                node.hear(
                    name, new Message.Proof("first:" + name, sealed(name), null, null, null)));
    node.operate(operator -> operator.evict(key("c")));
    assertThat(node.greet(Greetings.QUIET_ROUNDS)).isEmpty();
    assertThat(node.greet(1)).hasExactlyElementsOfTypes(Message.Hello.class);
  }

  @Test
  void progressRisesOnceForEachChangeOfStateOrPin() {
    WorkingState state = new WorkingState(node.node);
    List<Long> seen = new ArrayList<>();
    for (Link changed :
        List.of(
            link("b").with(Link.State.ACTIVE, "step"),
            link("b").with(Link.State.RETIRING, "step"))) {
      state.links.byId.put(changed.id(), changed);
      seen.addAll(List.of(state.contact().progress(), state.contact().progress()));
    }
    state.links.byId.remove("first:b");
    seen.add(state.contact().progress());
    state.links.byId.remove("first:c");
    state.links.byId.put("first:d", link("d"));
    seen.add(state.contact().progress());
    assertThat(seen).containsExactly(1L, 1L, 2L, 2L, 3L, 4L);
  }

  @Test
  void admissionMakesLaterContact() {
    Contact before = node.own();
    node.operate(
        operator -> operator.present(List.of(new Signers().sign(Signers.admission("a"), "x"))));
    assertThat(node.own().progress()).isGreaterThan(before.progress());
  }

  @Test
  void forwardedContactGivesOnlyTheAddressOfNodeThatHasYetToSpeak() {
    Solo relay =
        new Solo(
            link(outbound("x").asUnverified()),
            link(outbound("y")),
            link(contact("z").asUnverified()));
    UnaryOperator<Contact> taken =
        told -> {
          relay.hear("supervisor", new Message.Forwarded(told));
          return relay.known(told.name());
        };
    assertThat(taken.apply(outbound("x").with(1, Seal.blank(0, 0))).unverified()).isTrue();
    Contact moved =
        new Contact(id("z"), "elsewhere", Map.of("wg-key", "retired"), 1, Seal.blank(0, 0), null);
    assertThat(taken.apply(moved)).isEqualTo(moved.asUnverified());
    Contact spoken = outbound("y").with(1, Seal.blank(0, 0));
    assertThat(taken.apply(spoken)).isEqualTo(spoken);
  }

  @Test
  void nodeThatHasNeverStartedHasNoLineage() {
    Contact self = new Contact(id("a"), "at-a", Map.of(), 7);
    NodeState fresh = NodeState.initial(List.of(link("b")));
    Node unsigned = new Node(new Solo(self).node.settings(), fresh, Map.of());
    assertThat(unsigned.revision()).isEqualTo(7);
    assertThat(
            unsigned
                .receive(new Delivery(Cluster.SUPERVISOR, new Message.Forwarded(sealed("a")), ""))
                .node()
                .causeOfHalt())
        .isEmpty();
    assertThat(new WorkingState(new Node(node.node.settings(), fresh, Map.of())).contact().seal())
        .isNull();
    assertThat(new Solo(self).with(Signers.LAX).node.revision()).isEqualTo(8);
  }

  @Test
  void causeOfHaltTellsOldCopyFromLaterOneAndWhereTheOtherRan() {
    Function<Contact, String> cause = rival -> new Lineage(1, 0, 3, rival).causeOfHalt();
    assertThat(cause.apply(sealed("a"))).contains("old copy", "later state, at at-a.");
    assertThat(cause.apply(outbound("a").with(1, Seal.blank(0, 5)))).contains("later state.");
    assertThat(cause.apply(contact("a").with(2, Seal.blank(0, 0))))
        .startsWith("A copy of this node has run with the address at-a,");
    assertThat(cause.apply(outbound("a").with(2, Seal.blank(0, 0))))
        .startsWith("A copy of this node has run,");
  }
}
