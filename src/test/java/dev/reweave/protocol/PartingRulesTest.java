package dev.reweave.protocol;

import static dev.reweave.protocol.Cluster.contact;
import static dev.reweave.protocol.Cluster.id;
import static dev.reweave.protocol.Cluster.key;
import static dev.reweave.protocol.Solo.link;
import static dev.reweave.protocol.Solo.outbound;
import static dev.reweave.protocol.Solo.sealed;
import static dev.reweave.protocol.Solo.terms;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

/** Which connections an outbound-only node keeps, and for how long (rules R1, R2, R5 and R6). */
class PartingRulesTest {
  private static final int MINUTE = 12;
  private static final int WEEK = 120_960;

  private final Solo node = new Solo(outbound("a"), link("p"));

  private Solo lose(String name) {
    return node.arrange(state -> state.links.byId.remove("first:" + name));
  }

  private Solo gain(Contact peer) {
    return node.arrange(state -> state.links.byId.put("first:" + peer.name(), link(peer)));
  }

  private List<String> relays() {
    return node.node.relays().stream().map(Contact::name).toList();
  }

  private long partsIn(int rounds) {
    return node.greet(rounds).stream().filter(Message.Part.class::isInstance).count();
  }

  @Test
  void onlyTheAnswerToThisPartingEndsIt() {
    Message.Part part = (Message.Part) lose("p").greet(1).get(0);
    assertThat(part.progress()).isEqualTo(node.own().progress());
    node.hear("q", new Message.Parted(part.progress()));
    node.hear("p", new Message.Parted(part.progress() - 1));
    assertThat(relays()).containsExactly("p");
    node.hear("p", new Message.Parted(part.progress()));
    assertThat(relays()).isEmpty();
  }

  @Test
  void partnerNeedsNoPartingAndNorDoesNodeWithAddress() {
    lose("p");
    assertThat(gain(sealed("p")).node.stored().partings()).isNull();
    lose("p").restart(contact("a"), Signers.LAX).tick(1);
    assertThat(node.node.stored().partings()).isNull();
    gain(sealed("p"));
    assertThat(relays()).isEmpty();
    assertThat(lose("p").node.stored().partings()).isNull();
  }

  @Test
  void onlyTheLatestPartingsAreKept() {
    for (String name : List.of("u", "q", "t", "r", "s")) {
      gain(sealed(name));
      lose(name);
    }
    assertThat(relays()).containsExactly("p", "q", "r", "s", "t");
  }

  @Test
  void partingFollowsItsRelayToNewAddress() {
    Contact moved = new Contact(id("p"), "elsewhere").with(2, Seal.blank(5, 5));
    lose("p").hear("supervisor", new Message.Forwarded(moved));
    assertThat(node.node.relays()).containsExactly(moved);
  }

  @Test
  void partingLastsForWeek() {
    lose("p");
    assertThat(partsIn(WEEK + 1)).isEqualTo(WEEK);
    assertThat(relays()).isEmpty();
  }

  @Test
  void partingFromHearsayLastsForMinute() {
    gain(contact("q").asUnverified());
    lose("q");
    assertThat(partsIn(2 * MINUTE)).isEqualTo(MINUTE);
  }

  @Test
  void evictedRelayIsNotAskedAndIsGivenUpAfterMinute() {
    node.operate(operator -> operator.evict(key("p")));
    assertThat(partsIn(MINUTE + 1)).isZero();
    assertThat(relays()).isEmpty();
  }

  @Test
  void nodeThatHasLeftAsksForMinute() {
    node.operate(Operator::leave);
    node.hear("p", new Message.Detached());
    assertThat(partsIn(2 * MINUTE)).isEqualTo(MINUTE);
  }

  @Test
  void outboundOnlyNodesKeepNoConnectionToEachOtherOrThemselves() {
    gain(outbound("x"));
    node.hear("p", new Message.Prepare(terms(1, "INTRODUCTION p a p", "first:p", null)));
    assertThat(relays()).containsExactly("p");
    assertThat(new WorkingState(node.node).partners()).doesNotContainKey(key("a"));
    assertThat(node.node.isRelayOf(key("x"))).isFalse();
  }

  @Test
  void relayDropsEvictedNodeThatStepStillNames() {
    Solo relay = new Solo(link("b"));
    relay.hear(
        "b",
        new Message.Prepare(
            terms(1, "INTRODUCTION b a x", "first:b", "b-x")
                .recast(node -> node.name().equals("x") ? outbound("x") : node)));
    assertThat(relay.node.isRelayOf(key("x"))).isTrue();
    relay.operate(operator -> operator.evict(key("x")));
    assertThat(relay.node.isRelayOf(key("x"))).isFalse();
  }
}
