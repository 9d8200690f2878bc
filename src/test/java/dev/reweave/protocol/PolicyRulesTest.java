package dev.reweave.protocol;

import static dev.reweave.protocol.Cluster.contact;
import static dev.reweave.protocol.Cluster.id;
import static dev.reweave.protocol.Cluster.key;
import static dev.reweave.protocol.Solo.link;
import static dev.reweave.protocol.Solo.sealed;
import static dev.reweave.protocol.Solo.terms;
import static org.assertj.core.api.Assertions.assertThat;

import dev.reweave.primitive.Reason;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Which links a policy relies on (rules V6 and V7). */
class PolicyRulesTest {
  private static final String BY_THIRD = key("t") + ":1";

  private static Solo keepingB(Link other) {
    return new Solo(link("b"), link("c"), other).with(Signers.policy(0, "b"));
  }

  private static Link madeByThird(Contact peer) {
    return Link.active(BY_THIRD, peer, Link.Direction.BOTH);
  }

  private static Reason refusalToHandOverB(Solo node) {
    return node.validate("DELEGATION a c b").reason();
  }

  @Test
  void linkByThirdNodeNeedsConfirmationWhateverItsOtherEndClaims() {
    Contact withoutFeature = contact("b").with(1, new Seal(0, 0, List.of(), ""));
    assertThat(refusalToHandOverB(keepingB(madeByThird(sealed("b"))))).isEqualTo(Reason.LINK_BUSY);
    Solo besideOne =
        new Solo(Solo.link(withoutFeature), link("c"), madeByThird(withoutFeature))
            .with(Signers.policy(0, "b"));
    assertThat(refusalToHandOverB(besideOne)).isEqualTo(Reason.LINK_BUSY);
    besideOne.hear("b", new Message.Proof(BY_THIRD, withoutFeature, null, null, null));
    assertThat(refusalToHandOverB(besideOne)).isEqualTo(Reason.LINK_BUSY);
    assertThat(
            refusalToHandOverB(
                keepingB(Link.active(key("b") + ":1", sealed("b"), Link.Direction.BOTH))))
        .isNull();
  }

  @Test
  void onlySettledLinksThatAreInDoubtAreAskedAbout() {
    assertThat(keepingB(madeByThird(sealed("b"))).tick(1))
        .hasExactlyElementsOfTypes(Message.Hello.class);
    assertThat(keepingB(madeByThird(sealed("b")).with(Link.State.ACTIVE, "step")).tick(1))
        .isEmpty();
  }

  @Test
  void confirmationGoesWithItsLinkBeforeTheIdCanReturn() {
    Link doubted = madeByThird(sealed("b"));
    Solo node = keepingB(doubted);
    node.hear(
        "b",
        new Message.Proof(BY_THIRD, sealed("b"), null, List.of(BY_THIRD), node.own().progress()));
    assertThat(refusalToHandOverB(node)).isNull();
    node.arrange(state -> state.links.byId.remove(BY_THIRD));
    node.hear("c", new Message.Prepare(terms(1, "INTRODUCTION c a c", "first:c", null)));
    assertThat(new Confirmations(new WorkingState(node.node)).isSure(doubted)).isFalse();
    assertThat(node.node.waits()).doesNotContainKey("CONFIRMED_LINKS ");
  }

  @Test
  void nodeWithoutPolicyKeepsNoConfirmations() {
    Solo node = new Solo(madeByThird(sealed("b")));
    node.hear("b", new Message.Proof(BY_THIRD, sealed("b"), null, List.of(BY_THIRD), null));
    assertThat(node.node.waits()).isEmpty();
  }

  @Test
  void linkThatMayStillBeAbortedDoesNotCount() {
    String id = key("b") + ":1";
    assertThat(
            refusalToHandOverB(
                keepingB(
                    new Link(id, sealed("b"), Link.Direction.BOTH, Link.State.PENDING, id, 0))))
        .isEqualTo(Reason.LINK_BUSY);
  }
}
