package dev.reweave.agent.mesh;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.reweave.Seeded;
import dev.reweave.agent.links.Neighbour;
import dev.reweave.agent.members.Claim;
import dev.reweave.agent.settings.PlainSettings;
import dev.reweave.host.IpPrefix;
import dev.reweave.protocol.Contact;
import dev.reweave.protocol.SigningKey;
import dev.reweave.protocol.observed.MeshAttributes;
import dev.reweave.refusal.Refusal;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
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
                NAMES.transportAddress("a"),
                Base64.getEncoder().encodeToString(MeshNames.innerSeedOf(new byte[32])),
                "" + NAMES.vxlanId("b", "a")))
        .containsExactly(
            "10.77.0.133",
            "fd45:0bfd:d1af:0a64:8d7a:f29e:9061:954a",
            "fdf8:930e:9308:0a64:8d7a:f29e:9061:954a",
            "fe80::0a64:8d7a:f29e:9061",
            "02:0a:64:8d:7a:f2",
            "fd45:0bfd:d1af:0:0:20f4:da81:cb8c",
            "LtThR4jJhloogXp2GnLzDvMs2BKPfkjcORZWHevNU78=",
            "2164244");
  }

  @ParameterizedTest
  @CsvSource({"http://b:1, 1 remove", "http://b private-key:1, 9100", "http://-b:1, 9100"})
  void peersTextReachesNoCommand(String address, String port) {
    Neighbour peer = new Neighbour("b", "key", address, Map.of(MeshAttributes.PORT, port));
    assertThatThrownBy(() -> MeshPeer.of(peer))
        .hasMessageContaining("address or WireGuard port is not valid");
  }

  @Test
  void contactClaimsOnlyWhatIsWellFormedAndItsOwn() {
    Contact own = Members.contact("pear");
    Map<String, String> attributes = new HashMap<>(own.attributes());
    attributes.put(MeshAttributes.IPV4, "10.208.0.2 dev lo");
    attributes.put(
        MeshAttributes.ROUTES,
        "0.0.0.0/0,10.0.0.0/8,169.254.169.254/32,fd00::/8,192.168.7.1/24,x; accept,192.168.8.0/24");
    assertThat(new MeshClaims(Members.NAMES).of(new Contact(own.id(), "", attributes, 1)))
        .extracting(Claim::value)
        .hasSize(4)
        .startsWith("pear")
        .endsWith("192.168.8.0/24")
        .doesNotContain(MeshNames.publicKeyOf(own.key()));
    assertThat(
            new MeshClaims(Members.NAMES)
                .of(new Contact(Members.contact("lime").id(), "", own.attributes(), 1)))
        .extracting(Claim::kind)
        .containsExactly(Claim.Kind.NAME, Claim.Kind.HOST_NAME, Claim.Kind.ADDRESS);
  }

  @ParameterizedTest
  @CsvSource({
    "ops-*, ops-ann, true",
    "ops-*, devops-ann, false",
    "kiwi, kiwi2, false",
    "*-db-*, eu-db-1, true",
    "a*a, a, false",
    "a.c, abc, false",
    "*, x, true"
  })
  void starAloneStandsForOtherText(String names, String name, boolean fits) {
    assertThat(new AccessRule("", names).admits(Members.hostsOf(Members.contact(name)).get(0)))
        .isEqualTo(fits);
  }

  @Test
  void rulesAreReadInAnyCaseAndSpacing() {
    assertThat(
            Members.member("a", "allow=TCP/22  from ops-*,udp/7000-7010 from kiwi , any from b")
                .settings
                .allow())
        .containsExactly(
            new AccessRule("meta l4proto 6 ct original proto-dst 22", "ops-*"),
            new AccessRule("meta l4proto 17 ct original proto-dst 7000-7010", "kiwi"),
            new AccessRule("", "b"));
    assertThat(Members.member("a", "allow=none").settings.allow()).isEmpty();
    assertThat(Members.member("a").settings.allow()).isNull();
  }

  @ParameterizedTest
  @CsvSource({
    "prefix, 10.0.0.1/24",
    "prefix, fd00::/64",
    "address, 10.0.0.1",
    "port, 0",
    "routes, 0.0.0.0/0",
    "routes, 10.208.1.0/24",
    "routes, office",
    "routes, 127.0.0.0/8",
    "allow, ''",
    "allow, ','",
    "allow, tcp/22",
    "allow, tcp/0 from a",
    "allow, tcp/9-1 from a",
    "allow, tcp/65536 from a",
    "allow, ssh from a",
    "allow, 'tcp/22 from a, b'",
    "allow, tcp/22 from a udp/53 from b"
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
    assertThat(cost.after(Duration.ofMillis(100), 0, LinkCost.BEFORE_FIRST_ECHO)).isEqualTo(101);
    assertThat(cost.after(Duration.ofMillis(97), 0, 101)).isEqualTo(101);
    assertThat(IntStream.range(0, 60).map(echo -> cost.after(Duration.ofMillis(300), 0, 101)))
        .endsWith(101, 301);
  }

  @ParameterizedTest
  @CsvSource({
    "'1.1.1.1 own', '1.1.1.1 own~B~NEW~E~'",
    "'1.1.1.1 own\r~B\r~OLD\r~E\r~2.2.2.2 after~', '1.1.1.1 own\r~B~NEW~E~2.2.2.2 after~'",
    "'B~OLD~2.2.2.2 after~', 'B~NEW~E~2.2.2.2 after~'",
    "'OLD~E~', 'OLD~B~NEW~E~'"
  })
  void hostsFileKeepsAllButItsOwnBlock(String before, String after) {
    UnaryOperator<String> spelt =
        text ->
            text.replace("NEW", "10.0.0.2 b.net.internal")
                .replace("OLD", "10.0.0.1 a.net.internal")
                .replace("E", "# END reweave")
                .replace("B", "# BEGIN reweave")
                .replace('~', '\n');
    assertThat(HostsFile.withBlock(spelt.apply(before), List.of(spelt.apply("NEW"))))
        .isEqualTo(spelt.apply(after));
    assertThat(HostsFile.withBlock(spelt.apply(after), List.of()))
        .doesNotContain("reweave", "b.net");
  }

  @Test
  void hostIsRefusedForItsFilterOrItsIpv6() throws Exception {
    FakeHost host = new FakeHost();
    assertThat(Prerequisites.ofIpv6(host)).isEmpty();
    host.files.put(Path.of("/proc/sys/net/ipv6/conf/lo/disable_ipv6"), "1");
    assertThat(Prerequisites.ofIpv6(host))
        .singleElement()
        .asString()
        .contains("net.ipv6.conf.lo.disable_ipv6=0");
    assertThat(Prerequisites.ofFilter(host, Members.member("a").settings)).isEmpty();
    assertThat(host.log).containsExactly("nft -c -f -");
  }

  @Test
  void doctorNamesClockThatIsBehindAnEarlierStart() {
    assertThat(Doctor.faultOfClock(Duration.ofDays(1).toMillis(), 0))
        .get()
        .asString()
        .contains("clock is 1440 minutes behind");
    assertThat(Doctor.faultOfClock(1001, 1000)).isEmpty();
  }
}
