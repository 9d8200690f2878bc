package dev.reweave.protocol;

import static dev.reweave.protocol.Solo.link;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.reweave.protocol.trust.Authorities;
import dev.reweave.protocol.trust.Certificate;
import dev.reweave.protocol.trust.Statement;
import dev.reweave.refusal.Refusal;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What a node keeps of its authorities' signatures, and whom it tells (rules T3, T4 and T6). */
class SignatureRulesTest {
  private static final String SIXTEEN_OTHERS = "ABCDEFGHIJKLMNOP";

  private final Signers signers = new Signers();
  private final Solo node = new Solo(link("b"), link("c").with(Link.State.PENDING, "first:c"));

  private List<Message> present(Statement statement, String authorities) {
    return node.operate(
        operator -> operator.present(List.of(signers.sign(statement, authorities))));
  }

  @Test
  void signaturesOfStrangersMakeRoomOnlyWhenThereIsNoneAndAuthoritiesAreKnown() {
    present(Signers.admission("a"), SIXTEEN_OTHERS.substring(1));
    node.with(Signers.STRICT);
    present(Signers.admission("a"), "A");
    assertThat(node.own().admission()).hasSize(Authorities.MOST);
    node.with(Signers.LAX);
    assertThatThrownBy(() -> present(Signers.admission("a"), "x"))
        .isInstanceOf(Refusal.class)
        .hasMessageContaining("which is the most");
    node.with(Signers.STRICT);
    present(Signers.admission("a"), "x");
    assertThat(node.own().admission()).containsOnlyKeys("x");
  }

  @Test
  void twoRevocationsAreCollectedSideBySideAndToldOnlyOverLinksThatExist() {
    node.with(Signers.STRICT);
    present(Signers.revocation("m"), "x");
    present(Signers.revocation("n"), "x");
    assertThat(present(Signers.revocation("m"), "y"))
        .hasExactlyElementsOfTypes(Message.Certificates.class);
    assertThat(node.node.credentials().collecting())
        .map(Certificate::statement)
        .containsExactly(Signers.revocation("n"));
  }

  @Test
  void admissionIsNotStoredOrSpreadAsCertificate() {
    node.with(Signers.STRICT)
        .hear(
            "b",
            new Message.Certificates(List.of(signers.sign(Signers.admission("n"), "xy")), 1, 1));
    assertThat(node.node.credentials().decided()).isEmpty();
  }
}
