package dev.reweave.protocol;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.reweave.Graphs;
import dev.reweave.rules.Reach;
import dev.reweave.rules.Reaches;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The nodes from x on are outbound-only, and those before p run an earlier release. */
class OutboundScenariosTest {
  private static Cluster cluster(String links) {
    return new Cluster(Graphs.of(links), 8, Reaches::byName).greet();
  }

  private static List<String> relaysOf(Cluster cluster, String name) {
    return cluster.node(name).relays().stream().map(Contact::name).toList();
  }

  @Test
  void actorRefusesToLinkTwoOutboundOnlyNodes() {
    Cluster cluster = cluster("p-x p-y");
    cluster.order("INTRODUCTION p x y");
    assertThat(cluster.settle().outcomes()).containsExactly("REJECTED p UNLINKABLE");
  }

  @Test
  void connectionToFormerNeighbourLastsUntilThatHasFinishedTheStep() {
    Cluster cluster = cluster("p-x p-q");
    cluster.order("DELEGATION p q x");
    cluster.flowWithout(Message.Released.class, "p").wire.clear();
    assertThat(cluster.links("x")).isEqualTo("q ACTIVE");
    assertThat(relaysOf(cluster.greet(), "x")).containsExactly("p", "q");
    assertThat(relaysOf(cluster.settle().greet(), "x")).containsExactly("q");
    assertThat(cluster.node("p").isRelayOf(Cluster.key("x"))).isFalse();
  }

  @Test
  void orphanWhoseOutboundOnlyEndNeverHeardOfItAborts() {
    Cluster cluster = cluster("p-x p-q");
    cluster.order("DELEGATION p q x");
    cluster.flowWithout(Message.Prepare.class, "x").wire.clear();
    cluster.forward("x", "q").kill("p").evict("q", "p").evict("x", "p").settle();
    assertThat(cluster.links("q")).isEmpty();
  }

  @Test
  void nodeRelaysOnlyForOutboundOnlyPartnersThatItHasNotEvicted() {
    Cluster cluster = cluster("p-x p-q q-y");
    assertThat(
            Stream.of("x", "y", "q").filter(name -> cluster.node("p").isRelayOf(Cluster.key(name))))
        .containsExactly("x");
    assertThat(cluster.kill("x").evict("p", "x").node("p").isRelayOf(Cluster.key("x"))).isFalse();
  }

  @Test
  void sponsorKnowsAtOnceThatItsNewNeighbourRelays() {
    Cluster cluster = cluster("p-x p-r q-r").move("q").join("q", "p").flow();
    assertThat(cluster.node("p").stored().links().values())
        .map(Link::peer)
        .filteredOn(peer -> peer.name().equals("q"))
        .map(Contact::reach)
        .containsExactly(Reach.RELAY);
  }

  @Test
  void outboundOnlyNodeInvitesNoOne() {
    assertThatThrownBy(() -> cluster("p-x").join("q", "x"))
        .hasMessageContaining("Have a member with an address invite");
  }

  @Test
  void onlyAnOpenInvitationHasItsAddressCalledAndOnlyTenTimes() {
    Cluster cluster = cluster("p-q").operate("p", operator -> operator.invite("open", 100));
    for (String invitation : List.of("unknown", "open")) {
      for (int call = 0; call < 12; call++) {
        Message.Callback callback =
            new Message.Callback(new Message.Join(invitation, "", Cluster.contact("q")));
        cluster.deliver(new Cluster.Packet(Cluster.key("q"), Cluster.key("p"), callback));
      }
      assertThat(cluster.wire)
          .filteredOn(packet -> packet.message() instanceof Message.Probe)
          .hasSize(invitation.equals("open") ? 10 : 0);
    }
  }
}
