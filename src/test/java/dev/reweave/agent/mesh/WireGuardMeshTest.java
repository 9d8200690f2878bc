package dev.reweave.agent.mesh;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.reweave.agent.links.Neighbour;
import dev.reweave.host.IpPrefix;
import dev.reweave.protocol.Contact;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What the mesh does to a host, on one in memory. */
class WireGuardMeshTest {
  private static final Contact LIME = Members.contact("lime", "address=10.208.0.2");
  private static final Contact PEAR =
      Members.contact("pear", "address=10.208.0.3", "routes=192.168.7.0/24");
  private static final Neighbour PEER = Neighbour.of(LIME);
  private static final String LINK = MeshNames.linkTo(LIME.key());
  private static final Path SYSCTL = Path.of("/proc/sys/net");

  private final FakeHost host = new FakeHost();
  private WireGuardMesh mesh;

  @BeforeEach
  void start() throws Exception {
    Stream.of(
            "ipv6/conf/all/forwarding",
            "ipv6/conf/default/forwarding",
            "ipv6/conf/eth0/forwarding",
            "ipv4/ip_forward",
            "ipv4/conf/eth0/forwarding")
        .forEach(name -> host.files.put(SYSCTL.resolve(name), "0"));
    host.files.put(SYSCTL.resolve("ipv6/conf/eth0/accept_ra"), "1");
    host.files.put(Path.of("/proc/self/status"), "Uid:\t0\t117\t0");
    restart();
    mesh.up(PEER);
  }

  private void restart(String... settings) throws InterruptedException {
    host.log.clear();
    mesh = new WireGuardMesh(Members.member("kiwi", settings), host);
    mesh.resume(List.of(PEER), Members.rosterOf(LIME, PEAR));
    mesh.tend(true);
  }

  private void repair() throws InterruptedException {
    host.sleep(Duration.ofSeconds(11));
    mesh.tend(false);
  }

  private String costs() {
    return host.files.getOrDefault(Host.FOLDER.resolve(LINK + ".conf"), "");
  }

  private String sysctl(String name) {
    return host.files.get(SYSCTL.resolve(name));
  }

  private Map<String, String> peerOf(Contact contact) {
    return host.wireGuard
        .get(MeshNames.MEMBERS)
        .get(Members.hostsOf(contact).get(0).wireGuardKey());
  }

  @Test
  void guardsComeBeforeTheInterfacesAndTheCostFollowsTheEcho() {
    assertThat(String.join("\n", host.log))
        .containsSubsequence(
            "to 10.208.0.0/12 unreachable",
            "nft -f",
            "ip link add reweave0",
            "ip link add rw-mesh",
            "10.208.0.3/32 dev rw-mesh",
            "bird -c",
            "endpoint lime:9100",
            "ip link add " + LINK);
    assertThat(costs()).contains("rxcost 21;");
    assertThat(host.files.get(Path.of("folder/mesh-guard-4")))
        .contains("unreachable 10.208.0.3/32", "to 10.208.0.0/12 unreachable")
        .doesNotContain("rw-");
  }

  @Test
  void restartDisturbsNothing() throws Exception {
    Set<String> rules = Set.copyOf(host.rules);
    restart();
    mesh.up(PEER);
    assertThat(host.log)
        .isNotEmpty()
        .noneMatch(
            line ->
                line.matches(
                    ".*(link add|link delete|rule (add|delete)|wg set"
                        + " rw-mesh|private-key|listen-port|birdc|bird -c).*"));
    assertThat(host.rules).isEqualTo(rules);
  }

  @Test
  void eachMemberMaySendOnlyFromItsOwnAddressesUntilItGoes() throws Exception {
    assertThat(peerOf(PEAR).get("allowed-ips").split(","))
        .containsExactly(
            "10.208.0.3/32",
            IpPrefix.parse(Members.NAMES.ipv6(PEAR.key())).orElseThrow().toString());
    mesh.follow(Members.rosterOf(LIME));
    mesh.tend(true);
    assertThat(peerOf(PEAR)).isNull();
    assertThat(host.routes)
        .noneMatch(route -> route.contains("10.208.0.3"))
        .anyMatch(route -> route.contains("10.208.0.2"));
  }

  @Test
  void subnetsFollowTheSettingsAndSpareTheTunnel() throws Exception {
    Set<String> rules = Set.copyOf(host.rules);
    host.settingsOf(MeshNames.WIREGUARD, MeshNames.publicKeyOf(LIME.key()))
        .put("endpoint", "192.168.7.9:9100");
    restart("accept-routes-from=pear");
    assertThat(peerOf(PEAR).get("allowed-ips")).contains("192.168.7.0/24");
    assertThat(String.join("\n", host.rules))
        .contains(
            "fwmark 7710 goto", "to 192.168.7.9/32 ipproto 6 dport 9100 uidrange 117-117 goto");
    restart("accept-routes=true", "accept-routes-from=lime");
    assertThat(peerOf(PEAR).get("allowed-ips")).doesNotContain("192.168.7.0/24");
    assertThat(host.rules).isEqualTo(rules);
  }

  @Test
  void subnetMovesAsSoonAsBabelLosesItsMember() throws Exception {
    Contact plum = Members.contact("plum", "routes=192.168.7.0/24");
    Stream.of(PEAR, plum)
        .forEach(
            each ->
                host.babelRoutes.add(
                    Members.NAMES.transportAddress(each.key())
                        + "/128 unicast [babel1 12:00:00.000] * (130/21) [00:01]"));
    restart("accept-routes=true");
    mesh.follow(Members.rosterOf(LIME, PEAR, plum));
    mesh.tend(true);
    assertThat(peerOf(plum).get("allowed-ips")).doesNotContain("192.168.7.0/24");
    host.babelRoutes.remove(0);
    mesh.tend(false);
    assertThat(peerOf(plum).get("allowed-ips")).contains("192.168.7.0/24");
    assertThat(peerOf(PEAR).get("allowed-ips")).doesNotContain("192.168.7.0/24");
  }

  @Test
  void withRulesNothingLeavesWithoutTheFilter() throws Exception {
    assertThat(host.settingsOf(MeshNames.MEMBERS, "")).doesNotContainKey("fwmark");
    restart("allow=tcp/22 from pe*, any from nobody");
    assertThat(host.settingsOf(MeshNames.MEMBERS, ""))
        .containsEntry("fwmark", "" + HostState.HELD_MARK);
    assertThat(host.filter)
        .contains("ip saddr { 10.208.0.3 } tcp dport 22 accept", "meta mark 7711 meta mark set 0")
        .doesNotContain("{  }");
    assertThat(String.join("\n", host.log)).containsSubsequence("nft -f", "fwmark");
  }

  @Test
  void repairPutsBackWhatOthersHaveChanged() throws Exception {
    List<Object> before =
        List.of(
            Set.copyOf(host.rules), Set.copyOf(host.routes), host.filter, Map.copyOf(peerOf(PEAR)));
    host.rules.clear();
    host.filter = "";
    host.birdRuns = false;
    host.interfaces.remove(LINK);
    peerOf(PEAR).put("endpoint", "[" + Members.NAMES.transportAddress(LIME.key()) + "]:7710");
    repair();
    assertThatThrownBy(() -> mesh.check(PEER)).hasMessageContaining("no echo");
    assertThat(mesh.check(PEER)).contains(Duration.ofMillis(20));
    assertThat(List.of(host.rules, host.routes, host.filter, peerOf(PEAR))).isEqualTo(before);
    assertThat(host.birdRuns).isTrue();
    host.attempt("ip link delete rw-mesh");
    repair();
    assertThat(List.of(host.rules, host.routes, host.filter, peerOf(PEAR))).isEqualTo(before);
  }

  @Test
  void rulesOfTheEarlierReleaseGo() throws Exception {
    Set<String> rules = Set.copyOf(host.rules);
    host.rules.addAll(
        List.of(
            "-4 priority 7710 to 10.208.0.0/12 lookup 7710",
            "-6 priority 7711 iif rw-old lookup 7710"));
    restart();
    assertThat(host.rules).isEqualTo(rules);
  }

  @Test
  void hostIsNoRouterUntilAnotherProgramMakesItOne() throws Exception {
    restart("routes=192.168.9.0/24");
    assertThat(
            Stream.of(
                    "ipv6/conf/all/forwarding",
                    "ipv6/conf/eth0/forwarding",
                    "ipv6/conf/eth0/accept_ra",
                    "ipv4/ip_forward",
                    "ipv4/conf/eth0/forwarding")
                .map(this::sysctl))
        .containsExactly("1", "0", "2", "0", "1");
    assertThat(host.filter)
        .contains("meta nfproto ipv6 drop", "meta nfproto ipv4 iifname { \"eth0\" } drop");
    host.write(SYSCTL.resolve("ipv6/conf/all/forwarding"), "1");
    host.write(SYSCTL.resolve("ipv4/ip_forward"), "1");
    repair();
    assertThat(host.filter).doesNotContain("nfproto");
    mesh.tearDown();
    assertThat(Stream.of("ipv6/conf/all/forwarding", "ipv4/conf/eth0/forwarding").map(this::sysctl))
        .containsOnly("1");
  }

  @Test
  void retiringLinkStaysDearUntilItIsUsedAgain() throws Exception {
    host.routesStay = true;
    assertThatThrownBy(() -> mesh.retiring(PEER)).hasMessageContaining("routes still use");
    host.routesStay = false;
    mesh.retiring(PEER);
    mesh.check(PEER);
    assertThat(costs()).contains("rxcost " + Bird.RETIRING_COST);
    mesh.up(PEER);
    assertThat(costs()).contains("rxcost 21;");
  }

  @Test
  void linkFailsWithoutAnswer() {
    host.peersAnswer = false;
    assertThatThrownBy(() -> mesh.up(PEER)).hasMessageContaining("Let UDP port 9100 in");
  }

  @Test
  void formerNeighbourIsRemovedByItsKeyAloneAlsoAfterRestart() throws Exception {
    restart();
    mesh.down(new Neighbour("b", LIME.key(), "", Map.of()));
    mesh.tend(true);
    assertThat(host.interfaces).containsExactly(MeshNames.WIREGUARD, MeshNames.MEMBERS);
    assertThat(host.rules).noneMatch(rule -> rule.contains(LINK));
    assertThat(host.wireGuard.get(MeshNames.WIREGUARD)).containsOnlyKeys("");
    assertThat(host.filter).doesNotContain(Members.NAMES.tunnelAddress(LIME.key()));
    assertThat(costs()).isEmpty();
  }

  @Test
  void teardownLeavesNothingButSparesAnotherNodesMesh() throws Exception {
    assertThatThrownBy(new WireGuardMesh(Members.member("plum"), host)::tearDown)
        .hasMessageContaining("as another node");
    mesh.close();
    mesh.tearDown();
    repair();
    assertThat(
            List.of(
                host.interfaces,
                host.rules,
                host.routes,
                host.list(Host.FOLDER),
                host.list(Path.of("folder"))))
        .allMatch(Collection::isEmpty);
    assertThat(List.of(host.filter, host.birdRuns)).containsExactly("", false);
    assertThat(Stream.of("ipv6/conf/all/forwarding", "ipv6/conf/eth0/accept_ra").map(this::sysctl))
        .containsExactly("0", "1");
  }
}
