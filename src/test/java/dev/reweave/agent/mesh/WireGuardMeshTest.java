package dev.reweave.agent.mesh;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.reweave.agent.members.Roster;
import dev.reweave.host.IpPrefix;
import dev.reweave.protocol.Contact;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What the mesh does to a host. */
class WireGuardMeshTest extends OnFakeHost {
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
            "endpoint 192.0.2.2:9100",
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
                    Members.NAMES.beacon(each.key(), IpPrefix.parse("192.168.7.0/24").orElseThrow())
                        + " unicast [babel1 12:00:00.000] * (130/21) [00:01]"));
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
        .contains(
            "ip saddr { 10.208.0.3 } meta l4proto 6 ct original proto-dst 22 accept",
            "meta mark 7711 meta mark set 0")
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
            "-4 priority 7710 to 10.208.0.0/12 lookup 7710 protocol kernel",
            "-6 priority 7711 iif rw-old lookup 7710 protocol kernel"));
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
  void teardownLeavesNothingButSparesAnotherNodesMesh() throws Exception {
    assertThatThrownBy(new WireGuardMesh(Members.member("plum"), host, Runnable::run)::tearDown)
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

  @Test
  void formerMembersPacketsStayOffOtherNetworks() throws Exception {
    restart("accept-routes-from=pear", "allow=any from pear");
    mesh.follow(
        new Roster(Members.rosterOf(LIME).members(), Members.rosterOf(PEAR).members(), List.of()));
    mesh.tend(true);
    assertThat(peerOf(PEAR)).isNull();
    assertThat(String.join("\n", host.routes))
        .contains("unreachable 10.208.0.3/32", "unreachable 192.168.7.0/24");
    assertThat(host.filter).contains("10.208.0.3 } drop").doesNotContain("{ 10.208.0.3 }");
  }

  @Test
  void rulesMoveAheadOfAnotherVpnsAndLeaveThose() throws Exception {
    Set<String> rules = Set.copyOf(host.rules);
    String other = "-4 priority 5100 not from all fwmark 0xca6c lookup 51820";
    host.rules.add(other);
    repair();
    assertThat(host.rules)
        .hasSize(rules.size() + 1)
        .contains(
            other,
            "-4 priority 5091 to 10.208.0.0/12 lookup 7711 protocol kernel",
            "-4 priority 5086 fwmark 7710 goto 5099 protocol kernel");
    host.rules.remove(other);
    repair();
    assertThat(host.rules).isEqualTo(rules);
  }

  @Test
  void subnetIsAnnouncedOnlyWhileItsRouteIsThere() throws Exception {
    String beacon =
        Members.NAMES
            .beacon(Members.keyOf("kiwi"), IpPrefix.parse("192.168.9.0/24").orElseThrow())
            .toString();
    List<Boolean> announced = new ArrayList<>();
    for (String routes :
        List.of(
            "default via 10.0.0.1",
            "192.168.9.0/24 dev lan",
            "192.168.9.0/24 dev lan linkdown",
            "default via 10.0.0.1",
            "192.168.0.0/16 dev lan")) {
      host.mainRoutes = routes + "\n";
      restart("routes=192.168.9.0/24");
      announced.add(host.files.get(Host.FOLDER.resolve("bird.conf")).contains(beacon));
    }
    assertThat(announced).containsExactly(true, true, false, false, true);
  }

  @Test
  void hostsFileFollowsTheTable() throws Exception {
    restart("hosts-file=/etc/hosts", "address=10.208.0.1");
    assertThat(host.files.get(Path.of("/etc/hosts")))
        .contains("10.208.0.1 kiwi.orchard.internal\n", "10.208.0.3 pear.orchard.internal\n");
    mesh.follow(Members.rosterOf(LIME));
    mesh.tend(true);
    assertThat(host.files.get(Path.of("/etc/hosts"))).contains("lime").doesNotContain("pear");
    mesh.tearDown();
    assertThat(host.files.get(Path.of("/etc/hosts"))).isEmpty();
  }

  @Test
  void birdIsBackWithinOneTurn() throws Exception {
    host.birdRuns = false;
    mesh.tend(false);
    assertThat(host.birdRuns).isTrue();
  }

  @Test
  void teardownRunsNothingElseThatTheAgentsFilesSay() throws Exception {
    host.files.merge(
        Host.FOLDER.resolve("routing-4"),
        "\nvrf exec default program\nroute replace x\\",
        String::concat);
    mesh.tearDown();
    assertThat(host.log).noneMatch(line -> line.contains("vrf") || line.contains("\\"));
  }
}
