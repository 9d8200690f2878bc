package dev.reweave.agent.mesh;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.reweave.agent.links.Neighbour;
import dev.reweave.host.Program;
import dev.reweave.protocol.Contact;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** How the mesh treats one link. */
class TunnelTest extends OnFakeHost {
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
  void peerThatHasRebootedIsForgottenSoThatItsClockCannotShutItOut() throws Exception {
    peerOf(LIME).put("handshake", "5");
    mesh.tend(true);
    assertThat(peerOf(LIME)).containsKey("handshake");
    Contact rebooted =
        new Contact(
            LIME.id(),
            LIME.address(),
            Members.member("lime", "address=10.208.0.2").attributes("second"),
            2);
    host.log.clear();
    mesh.follow(Members.rosterOf(rebooted));
    mesh.up(Neighbour.of(rebooted));
    assertThat(peerOf(LIME))
        .doesNotContainKey("handshake")
        .containsEntry("persistent-keepalive", "25")
        .containsKeys("endpoint", "allowed-ips");
    assertThat(String.join("\n", host.log))
        .containsSubsequence(
            "reweave0 peer " + MeshNames.publicKeyOf(LIME.key()) + " remove",
            "endpoint 192.0.2.2:9100");
    repair();
    assertThat(peerOf(LIME)).containsEntry("persistent-keepalive", "off");
  }

  @Test
  void triesEachAddressOfNameAndKeepsTheOneThatWorks() throws Exception {
    Map<String, String> tunnel =
        host.settingsOf(MeshNames.WIREGUARD, MeshNames.publicKeyOf(LIME.key()));
    host.addresses = List.of("192.0.2.2", "2001:db8::2");
    host.peersAnswer = false;
    host.sleep(Duration.ofSeconds(7));
    assertThatThrownBy(() -> mesh.check(PEER)).hasMessageContaining("no echo");
    host.peersAnswer = true;
    restart();
    mesh.up(PEER);
    assertThat(tunnel).containsEntry("endpoint", "[2001:db8:0:0:0:0:0:2]:9100");
  }

  @Test
  void linkThatDropsLargePacketsFailsAndIsDear() throws Exception {
    host.pings = line -> new Program.Result(1, "");
    assertThatThrownBy(() -> mesh.check(PEER)).hasMessageContaining("large packets are lost");
    assertThat(costs()).contains("rxcost 8021;");
    host.pings = line -> new Program.Result(0, "");
    mesh.check(PEER);
    assertThat(costs()).contains("rxcost 21;");
  }

  /** Every so many echoes are lost, or with 0 none. */
  private int secondsUntilCostIs(int cost, int everyLost) throws Exception {
    host.missesHellos = everyLost > 0;
    host.pings =
        line ->
            new Program.Result(
                0,
                IntStream.rangeClosed(1, LinkLoss.ECHOES)
                    .filter(number -> everyLost == 0 || number % everyLost != 2)
                    .mapToObj(number -> "24 bytes from x: icmp_seq=" + number + " ttl=64\n")
                    .collect(Collectors.joining()));
    int seconds = 0;
    for (; seconds < 600 && !costs().contains("rxcost " + cost + ";"); seconds += 2) {
      host.sleep(Duration.ofSeconds(2));
      mesh.check(PEER);
    }
    return seconds;
  }

  @Test
  void lossyLinkIsDearUntilItHasRecoveredAndLongerAfterRelapse() throws Exception {
    assertThat(secondsUntilCostIs(1521, 50)).isEqualTo(600);
    assertThat(secondsUntilCostIs(1521, 10)).isLessThanOrEqualTo(4);
    assertThat(mesh.lossPercent(LIME.key())).contains(10.0);
    assertThat(secondsUntilCostIs(21, 0)).isBetween(14, 20);
    assertThat(secondsUntilCostIs(4021, 3)).isLessThanOrEqualTo(4);
    assertThat(secondsUntilCostIs(21, 0)).isBetween(30, 36);
  }

  @Test
  void restartKeepsTrafficOffLossyLink() throws Exception {
    secondsUntilCostIs(1521, 10);
    restart();
    mesh.up(PEER);
    assertThat(costs()).contains("rxcost 1521;");
  }
}
