package dev.reweave.agent.mesh;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.reweave.agent.links.Neighbour;
import dev.reweave.agent.settings.PlainSettings;
import dev.reweave.host.Secrets;
import dev.reweave.protocol.SigningKey;
import dev.reweave.protocol.observed.MeshAttributes;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What the mesh does to a host, on one in memory. */
class WireGuardMeshTest {
  private static final String SECRET = Secrets.fresh();
  private static final String KEY = new SigningKey(Secrets.bytesOf(SECRET)).publicKey();
  private static final String PEER_KEY = new SigningKey(new byte[32]).publicKey();
  private static final String LINK = MeshNames.linkTo(PEER_KEY);
  private static final Path FORWARDING = Path.of("/proc/sys/net/ipv6/conf/all/forwarding");
  private static final Path ADVERTISEMENTS = Path.of("/proc/sys/net/ipv6/conf/eth0/accept_ra");

  private final FakeHost host = new FakeHost(MeshNames.publicKeyOf(KEY));
  private WireGuardMesh mesh;

  @BeforeEach
  void start() throws Exception {
    host.files.putAll(Map.of(Path.of("key"), SECRET, FORWARDING, "0", ADVERTISEMENTS, "1"));
    restart("false");
    mesh.up(peerAt("10.208.0.2"));
  }

  private void restart(String acceptRoutes) throws InterruptedException {
    host.log.clear();
    mesh =
        new WireGuardMesh(
            new MeshMember(
                "net",
                KEY,
                Path.of("key"),
                MeshSettings.from(
                        PlainSettings.of(
                            Map.of(
                                MeshSettings.PREFIX + "enabled",
                                "true",
                                MeshSettings.PREFIX + "address",
                                "10.208.0.1",
                                MeshSettings.PREFIX + "accept-routes",
                                acceptRoutes)))
                    .orElseThrow()),
            host);
    mesh.start();
  }

  private static Neighbour peerAt(String ipv4) {
    return new Neighbour(
        "b",
        PEER_KEY,
        "http://b:9100",
        Map.of(MeshAttributes.IPV4, ipv4, MeshAttributes.PORT, "9100"));
  }

  private String costs() {
    return host.files.getOrDefault(Host.FOLDER.resolve(LINK + ".conf"), "");
  }

  @Test
  void guardsComeBeforeTheInterfacesAndTheCostFollowsTheEcho() {
    assertThat(String.join("\n", host.log))
        .containsSubsequence(
            "route replace unreachable 10.208.0.0/12 table main",
            "nft -f",
            "ip link add reweave0",
            "bird -c",
            "nft add element",
            "endpoint b:9100",
            "ip link add " + LINK);
    assertThat(costs()).contains("rxcost 21;");
    assertThat(host.files).containsEntry(FORWARDING, "1").containsEntry(ADVERTISEMENTS, "2");
  }

  @Test
  void restartDisturbsNothing() throws Exception {
    List<String> rules = List.copyOf(host.rules);
    restart("false");
    mesh.up(peerAt("10.208.0.2"));
    assertThat(host.log)
        .isNotEmpty()
        .noneMatch(
            line ->
                line.matches(".*(link add|delete|private-key|listen-port \\d|birdc|bird -c).*"));
    assertThat(host.rules).isEqualTo(rules);
  }

  @Test
  void rulesFollowTheSettings() throws Exception {
    List<String> rules = List.copyOf(host.rules);
    restart("true");
    assertThat(host.rules).hasSize(rules.size() + 4);
    restart("false");
    assertThat(host.rules).isEqualTo(rules);
  }

  @Test
  void checksPutBackWhatOtherProgramsHaveRemoved() throws Exception {
    List<String> rules = List.copyOf(host.rules);
    host.rules.clear();
    host.hasFilter = false;
    host.birdRuns = false;
    host.interfaces.remove(LINK);
    host.sleep(Duration.ofSeconds(11));
    assertThatThrownBy(() -> mesh.check(peerAt("10.208.0.2"))).hasMessageContaining("no echo");
    assertThat(mesh.check(peerAt("10.208.0.2"))).contains(Duration.ofMillis(20));
    assertThat(host.rules).containsExactlyInAnyOrderElementsOf(rules);
    assertThat(List.of(host.hasFilter, host.birdRuns)).containsOnly(true);
  }

  @Test
  void retiringLinkStaysDearUntilItIsUsedAgain() throws Exception {
    host.routesStay = true;
    assertThatThrownBy(() -> mesh.retiring(peerAt("10.208.0.2")))
        .hasMessageContaining("routes still use");
    host.routesStay = false;
    mesh.retiring(peerAt("10.208.0.2"));
    mesh.check(peerAt("10.208.0.2"));
    assertThat(costs()).contains("rxcost " + Bird.RETIRING_COST);
    mesh.up(peerAt("10.208.0.2"));
    assertThat(costs()).contains("rxcost 21;");
  }

  @Test
  void linkIsMadeAnewForAnotherAddressAndFailsWithoutAnswer() {
    host.log.clear();
    host.peersAnswer = false;
    assertThatThrownBy(() -> mesh.up(peerAt("10.208.0.3")))
        .hasMessageContaining("Let UDP port 9100 in");
    assertThat(String.join("\n", host.log))
        .containsSubsequence("ip link delete " + LINK, "ip link add " + LINK, "peer 10.208.0.3");
    assertThatThrownBy(() -> mesh.up(peerAt("10.208.0.1")))
        .hasMessageContaining("this host's mesh address too");
  }

  @Test
  void formerNeighbourIsRemovedByItsKeyAloneAlsoAfterRestart() throws Exception {
    restart("false");
    mesh.down(new Neighbour("b", PEER_KEY, "", Map.of()));
    assertThat(host.interfaces).containsExactly(MeshNames.WIREGUARD);
    assertThat(host.rules).noneMatch(rule -> rule.contains(LINK));
    assertThat(host.log)
        .anyMatch(line -> line.endsWith(MeshNames.publicKeyOf(PEER_KEY) + " remove"));
    assertThat(costs()).isEmpty();
  }

  @Test
  void teardownLeavesNothingButSparesAnotherNodesMesh() throws Exception {
    host.publicKey = "another";
    assertThatThrownBy(mesh::tearDown).hasMessageContaining("as another node");
    host.publicKey = MeshNames.publicKeyOf(KEY);
    mesh.tearDown();
    assertThat(List.of(host.interfaces, host.rules, host.list(Host.FOLDER)))
        .allMatch(Collection::isEmpty);
    assertThat(List.of(host.hasFilter, host.birdRuns)).containsOnly(false);
    assertThat(host.files).containsEntry(FORWARDING, "0").containsEntry(ADVERTISEMENTS, "1");
  }
}
