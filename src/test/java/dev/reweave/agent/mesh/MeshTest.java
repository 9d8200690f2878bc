package dev.reweave.agent.mesh;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.reweave.Seeded;
import dev.reweave.agent.links.Neighbour;
import dev.reweave.agent.settings.PlainSettings;
import dev.reweave.host.IpPrefix;
import dev.reweave.protocol.SigningKey;
import dev.reweave.protocol.observed.MeshAttributes;
import dev.reweave.refusal.Refusal;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.bouncycastle.math.ec.rfc7748.X25519;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the mesh derives and checks. The tutorial's test runs it on real interfaces. */
class MeshTest {
  private static final MeshNames NAMES =
      new MeshNames("net", IpPrefix.parse("10.77.0.0/24").orElseThrow());

  @Test
  void wireGuardKeysThatComeFromOneSeedArePair() {
    Seeded.check(
        "keys",
        300,
        random -> {
          byte[] seed = new byte[32];
          random.nextBytes(seed);
          byte[] expected = new byte[32];
          X25519.generatePublicKey(
              Base64.getDecoder().decode(MeshNames.privateKeyOf(seed)), 0, expected, 0);
          String key = new SigningKey(seed).publicKey();

          assertThat(MeshNames.publicKeyOf(key))
              .isEqualTo(Base64.getEncoder().encodeToString(expected));
          assertThat(NAMES.ipv4(key)).startsWith("10.77.0.").isNotIn("10.77.0.0", "10.77.0.255");
          assertThat(MeshNames.linkTo(key)).matches("rw-[\\w-]{12}");
        });
  }

  /** Members of different releases must derive the same. */
  @Test
  void derivedValuesNeverChange() {
    assertThat(
            List.of(
                NAMES.ipv4("a"),
                NAMES.ipv6("a"),
                NAMES.tunnelAddress("a"),
                NAMES.linkLocal("a"),
                NAMES.hardwareAddress("a"),
                "" + NAMES.vxlanId("b", "a")))
        .containsExactly(
            "10.77.0.133",
            "fd45:0bfd:d1af:0a64:8d7a:f29e:9061:954a",
            "fdf8:930e:9308:0a64:8d7a:f29e:9061:954a",
            "fe80::0a64:8d7a:f29e:9061",
            "02:0a:64:8d:7a:f2",
            "2164244");
  }

  @ParameterizedTest
  @CsvSource({
    "http://b:1, 10.78.0.2, 9100, not in 10.77.0.0/24",
    "http://b:1, 10.77.0.2 dev lo, 9100, not in 10.77.0.0/24",
    "http://b:1, 10.77.0.0/24, 9100, not in 10.77.0.0/24",
    "http://b:1, 10.77.0.2, 1 remove, port is not valid",
    "http://b private-key:1, 10.77.0.2, 9100, address or",
    "http://-b:1, 10.77.0.2, 9100, address or"
  })
  void peersTextReachesNoCommand(String address, String ipv4, String port, String fault) {
    Neighbour peer =
        new Neighbour(
            "b", "key", address, Map.of(MeshAttributes.IPV4, ipv4, MeshAttributes.PORT, port));
    assertThatThrownBy(() -> MeshPeer.of(peer, NAMES)).hasMessageContaining(fault);
  }

  @ParameterizedTest
  @CsvSource({
    "prefix, 10.0.0.1/24",
    "prefix, fd00::/64",
    "address, 10.0.0.1",
    "port, 0",
    "routes, 0.0.0.0/0",
    "routes, 10.208.1.0/24",
    "routes, office"
  })
  void wrongSettingIsRefusedByName(String name, String value) {
    assertThatThrownBy(
            () ->
                MeshSettings.from(
                    PlainSettings.of(
                        Map.of(
                            MeshSettings.PREFIX + "enabled",
                            "true",
                            MeshSettings.PREFIX + name,
                            value))))
        .isInstanceOf(Refusal.class)
        .hasMessageContaining("'" + value + "' is not valid for " + MeshSettings.PREFIX + name);
  }

  @Test
  void costFollowsClearChangesOnly() {
    LinkCost cost = new LinkCost();
    assertThat(cost.after(Duration.ofMillis(100), LinkCost.BEFORE_FIRST_ECHO)).isEqualTo(101);
    assertThat(cost.after(Duration.ofMillis(97), 101)).isEqualTo(101);
    assertThat(IntStream.range(0, 8).map(echo -> cost.after(Duration.ofMillis(300), 101)))
        .endsWith(101, 301);
  }
}
