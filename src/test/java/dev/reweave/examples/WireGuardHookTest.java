package dev.reweave.examples;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reweave.examples.FakeHost.Outcome;
import dev.reweave.examples.FakeHost.Peer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@EnabledOnOs(OS.LINUX)
class WireGuardHookTest {
  private static final String OLD_KEY = "+/" + "A".repeat(41) + "=";
  private static final String NEW_KEY = "B".repeat(43) + "=";
  private static final Peer BOB = new Peer("bob", "2", OLD_KEY);
  private static final String BOBS_TUNNEL = "rw1-2 " + OLD_KEY + " bob.example:51001";

  @TempDir Path folder;
  private FakeHost host;

  @BeforeEach
  void setUpHost() throws Exception {
    host = new FakeHost(folder.resolve("running"));
    host.startBirdByHand();
  }

  @Test
  void tunnelComesRetiresAndGoesHoweverOftenItIsTold() throws Exception {
    Path conf = host.birdFolder.resolve("rw1-2.conf");
    succeed(BOB, "up", "up");
    assertThat(host.authorised()).containsExactly(BOBS_TUNNEL);
    assertThat(conf).content().contains("rxcost 96;");
    succeed(BOB, "retiring", "retiring");
    assertThat(conf).content().contains("rxcost 20000;");
    succeed(BOB, "down", "down", "retiring");
    assertThat(host.tunnels()).isEmpty();
    assertThat(conf).doesNotExist();
  }

  @Test
  void checkPrintsTheRoundTripOrWhyThereIsNone() throws Exception {
    assertThat(host.run("check", BOB)).isEqualTo(new Outcome(1, "no echo comes through rw1-2\n"));
    succeed(BOB, "up");
    assertThat(host.run("check", BOB)).isEqualTo(new Outcome(0, "12.5\n"));
    assertThat(host.run("check", new Peer("bob", "2 -f", OLD_KEY)))
        .isEqualTo(new Outcome(1, "a wg-index is not valid\n"));
  }

  @Test
  void outboundOnlyPeerGetsNoEndpoint() throws Exception {
    succeed(new Peer("hidden", "2", OLD_KEY), "up");
    assertThat(host.authorised()).containsExactly("rw1-2 " + OLD_KEY + " roaming");
  }

  @Test
  void newKeyReplacesTheOld() throws Exception {
    succeed(BOB, "up");
    succeed(new Peer("bob", "2", NEW_KEY), "up");
    assertThat(host.authorised()).containsExactly("rw1-2 " + NEW_KEY + " bob.example:51001");
  }

  @ParameterizedTest
  @CsvSource({"1, 3, rw1-3", "4, 2, rw4-2"})
  void newIndexAtEitherEndReplacesTheTunnel(String own, String peer, String tunnel)
      throws Exception {
    succeed(BOB, "up");
    host.environment.put("REWEAVE_NODE_ATTR_WG_INDEX", own);
    succeed(new Peer("bob", peer, OLD_KEY), "up");
    assertThat(host.tunnels()).containsExactly(tunnel);
    assertThat(host.birdFolder.resolve("rw1-2.conf")).doesNotExist();
  }

  @ParameterizedTest
  @CsvSource({"2, '', wg-key", "2, two words, wg-key", "'', '', wg-index", "255, '', wg-index"})
  void withdrawnKeyIsRevokedThoughUpFails(String index, String key, String fault) throws Exception {
    succeed(BOB, "up");
    Outcome outcome = host.run("up", new Peer("bob", index, key));
    assertThat(outcome.status()).isOne();
    assertThat(outcome.output()).contains("is no valid " + fault);
    assertThat(host.authorised()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"2", "3", ""})
  void downFindsTheTunnelWhateverThePeerSaysByThen(String index) throws Exception {
    succeed(BOB, "up");
    succeed(new Peer("bob", index, NEW_KEY), "down");
    assertThat(host.tunnels()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void anotherNeighbourWithTheSameIndexChangesNothing(boolean sameWgKey) throws Exception {
    succeed(BOB, "up");
    Peer carol = new Peer("carol", "2", sameWgKey ? OLD_KEY : NEW_KEY);
    assertThat(host.run("up", carol))
        .isEqualTo(new Outcome(1, "hook: another neighbour has the wg-index 2\n"));
    succeed(carol, "retiring", "down");
    assertThat(host.authorised()).containsExactly(BOBS_TUNNEL);
    assertThat(host.birdFolder.resolve("rw1-2.conf")).content().contains("rxcost 96;");
  }

  @Test
  void ofNeighboursThatClaimOneIndexAtOnceOneGetsIt() throws Exception {
    List<Process> hooks = new ArrayList<>();
    for (String name : List.of("a", "b", "c", "d")) {
      hooks.add(host.start("up", new Peer(name, "2", name.repeat(43) + "=")));
    }
    List<Integer> statuses = new ArrayList<>();
    for (Process hook : hooks) {
      statuses.add(hook.waitFor());
    }
    assertThat(statuses).containsExactlyInAnyOrder(0, 1, 1, 1);
    assertThat(host.authorised()).hasSize(1);
  }

  @Test
  void tunnelOfAnOlderHookGoesToThePeerWithItsKey() throws Exception {
    succeed(BOB, "up");
    host.dropAlias("rw1-2");
    assertThat(host.run("up", new Peer("carol", "2", NEW_KEY)).status()).isOne();
    succeed(new Peer("carol", "3", OLD_KEY), "down");
    assertThat(host.authorised()).containsExactly(BOBS_TUNNEL);
    succeed(BOB, "up");
    succeed(new Peer("bob", "2", NEW_KEY), "up");
    assertThat(host.authorised()).containsExactly("rw1-2 " + NEW_KEY + " bob.example:51001");
  }

  @Test
  void upRestoresWhatARebootTookAway() throws Exception {
    host = new FakeHost(folder.resolve("rebooted"));
    host.environment.put("WG_PREFIX", "10.9.8");
    host.environment.put("WG_BASE_PORT", "40000");
    succeed(BOB, "up", "up");
    assertThat(host.authorised()).containsExactly("rw1-2 " + OLD_KEY + " bob.example:40001");
    assertThat(host.read("address")).isEqualTo("10.9.8.1/32");
    assertThat(host.read("sysctl")).isEqualTo("net.ipv4.ip_forward=1");
    assertThat(host.birdFolder.resolve("bird.conf"))
        .content()
        .contains("10.9.8.0/24")
        .doesNotContain("10.77.0");
  }

  @Test
  void routesGoToATableOfTheirOwnThatOneRuleLeadsTo() throws Exception {
    host = new FakeHost(folder.resolve("rebooted"));
    succeed(BOB, "up", "up");
    assertThat(host.birdFolder.resolve("bird.conf")).content().contains("kernel table 7700;");
    assertThat(host.read("rules")).isEqualTo("to 10.77.0.0/24 table 7700 protocol kernel");
    assertThat(List.of(host.read("route-7700"), host.read("route-main")))
        .allMatch(route -> route.matches("unreachable 10.77.0.0/24 .* proto kernel"));
  }

  @Test
  void birdStartsWithTheOperatorsOwnConfiguration() throws Exception {
    Path conf = Files.writeString(host.birdFolder.resolve("bird.conf"), "# mine");
    Files.delete(host.birdFolder.resolve("bird.ctl"));
    succeed(BOB, "up");
    assertThat(conf).hasContent("# mine");
    assertThat(host.birdFolder.resolve("bird.ctl")).exists();
  }

  @Test
  void indexStaysItsHoldersAcrossRebootUntilTheLinkIsDown() throws Exception {
    succeed(BOB, "up");
    host = new FakeHost(folder.resolve("rebooted"));
    Peer carol = new Peer("carol", "2", NEW_KEY);
    assertThat(host.run("up", carol).output()).contains("another neighbour has the wg-index 2");
    succeed(carol, "down");
    succeed(BOB, "up", "down");
    succeed(carol, "up");
  }

  @Test
  void indexOfThisHostOrOfDistantOneIsRefused() throws Exception {
    assertThat(host.run("up", new Peer("carol", "1", NEW_KEY)).output()).contains("own wg-index");
    host.announceFromAfar("dave");
    for (int attempt = 0; attempt < 2; attempt++) {
      assertThat(host.run("up", BOB).output())
          .contains("another host in the mesh has the wg-index 2");
      assertThat(host.tunnels()).isEmpty();
    }
    host.announceFromAfar("bob");
    succeed(BOB, "up");
  }

  @Test
  void peerCannotForgeLineOfTheLog() throws Exception {
    assertThat(host.run("up", new Peer("bob", "2\nhook: all is well\u001b[2J", OLD_KEY)).output())
        .hasLineCount(1)
        .doesNotContain("\u001b");
  }

  private void succeed(Peer peer, String... events) throws Exception {
    for (String event : events) {
      assertThat(host.run(event, peer)).as(event).isEqualTo(new Outcome(0, ""));
    }
  }
}
