package dev.reweave.agent.authority;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.reweave.protocol.Identity;
import dev.reweave.protocol.Records;
import dev.reweave.protocol.SigningKey;
import dev.reweave.protocol.trust.Authorities;
import dev.reweave.protocol.trust.Statement;
import dev.reweave.refusal.Refusal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LinesTest {
  private static final SigningKey AUTHORITY = new SigningKey(new byte[SigningKey.SEED_BYTES]);
  private static final String KEY = AUTHORITY.publicKey();

  private record OfThisPackage(String name) {}

  @Test
  void recordsOfOtherPackagesAreCheckedLikeTheProtocolsOwn() {
    assertThat(Records.read("{\"name\": \"a\"}", OfThisPackage.class).name()).isEqualTo("a");
    assertThatThrownBy(() -> Records.read("{}", OfThisPackage.class))
        .hasMessageContaining("'name' is missing");
  }

  @ParameterizedTest
  @ValueSource(strings = {"a", "my host", "a/b%2F+,", "$(reboot); *", "Zürich-東京-😀"})
  void anyNameComesBackFromLineThatNeedsNoQuotes(String name) {
    Lines.Named named = new Lines.Named("net", "id", new Identity(name, KEY));
    assertThat(named.toLine()).matches("[\\w%+,./-]+");
    assertThat(Lines.identityIn(named.toLine().replace("/", "/\r\n "))).isEqualTo(named);
    for (Statement statement :
        List.of(
            new Statement.Admission(name, KEY),
            new Statement.Revocation(name, KEY),
            new Statement.Appointment(new Authorities(List.of(KEY), 1, 2)))) {
      Lines.Signed signed = new Lines.Signed("id", AUTHORITY.certify(statement, "id"));
      assertThat(Lines.signatureIn(signed.toLine())).isEqualTo(signed);
    }
  }

  @Test
  void signatureOfTheProtocolPageCoversPurposeOverlayNameAndKey() throws IOException {
    String line =
        new Lines.Signed("net", AUTHORITY.certify(new Statement.Admission("a", KEY), "net"))
            .toLine();

    assertThat(isGenuine(line)).isTrue();
    assertThat(isGenuine(line.replace("admit", "revoke"))).isFalse();
    for (int at = 0; at < line.length(); at++) {
      assertThat(
              isGenuine(
                  line.substring(0, at) + (char) (line.charAt(at) ^ 1) + line.substring(at + 1)))
          .isFalse();
      assertThat(isGenuine(line.substring(0, at))).isFalse();
    }
    assertThatThrownBy(() -> Lines.certificatesIn(List.of(line), "other"))
        .hasMessageContaining("another overlay");
    assertThat(Files.readString(Path.of("docs/protocol.md"))).contains(line);
  }

  private static boolean isGenuine(String line) {
    try {
      Lines.Signed signed = Lines.signatureIn(line);
      Authorities one = new Authorities(List.of(KEY), 1, 1);
      return signed
          .certificate()
          .checkedAgainst(one, SigningKey.verifierFor(signed.overlayId()))
          .hasQuorumOf(one);
    } catch (Refusal refused) {
      return false;
    }
  }
}
