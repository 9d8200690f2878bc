package dev.reweave.agent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.reweave.AgentFleet;
import dev.reweave.JarProcess;
import dev.reweave.agent.store.HookedPeers;
import dev.reweave.agent.store.StateStore;
import dev.reweave.protocol.Contact;
import dev.reweave.protocol.Link;
import dev.reweave.protocol.Message;
import dev.reweave.protocol.NodeState;
import dev.reweave.supervisor.fleet.SimulatedAgents;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Folders that hostile peers have damaged under earlier releases, and what a node may store. */
class DamagedFoldersIT {
  @TempDir Path scratch;

  private static List<Link> parallelLinksTo(Contact peer) {
    return IntStream.range(0, 256)
        .mapToObj(id -> Link.active("first:" + id, peer, Link.Direction.BOTH))
        .toList();
  }

  @ParameterizedTest
  @EnumSource(AgentKind.class)
  @Tag("slow")
  void logOfJunkOpensAndTheHookTakesItsPeerDown(AgentKind kind) throws IOException {
    Map<String, String> junk =
        IntStream.range(0, 16)
            .boxed()
            .collect(Collectors.toMap(id -> "\1".repeat(98) + id, id -> "\1".repeat(100)));
    Map<String, String> attributes = Map.of("\uD800", "", "?", "", "note", "\0");
    Path folder = scratch.resolve("a");
    int port = JarProcess.freePorts(1);
    Folders.create(
        folder, List.of(), Map.of("server.port", "" + port, "reweave.node.hook", "hook"));
    StateStore store = new StateStore(folder);
    for (long revision = 1; revision <= 3; revision++) {
      store.store(
          NodeState.initial(
              parallelLinksTo(
                  new Contact(
                      Folders.id("x"), "http://127.0.0.1:1", attributes, revision, null, junk))));
    }
    assertThat(Files.size(folder.resolve("state.log"))).isGreaterThan(10 << 20);
    new HookedPeers(folder).store(List.of(new Contact(Folders.id("revoked"), "", attributes, 0)));
    Files.writeString(
            folder.resolve("hook"),
            "#!/bin/sh\necho \"$1 $REWEAVE_PEER\" >> \"$(dirname \"$0\")/events\"\n")
        .toFile()
        .setExecutable(true);

    try (JarProcess agent =
        new JarProcess(kind, scratch, port, AgentFleet.FLAGS, "node", "a").start()) {
      assertThat(agent.api.get("/node/v1/links").json(200).get("links")).hasSize(256);
      await()
          .untilAsserted(
              () ->
                  assertThat(folder.resolve("events")).content().contains("down revoked", "up x"));
      assertThat(Files.size(folder.resolve("state.log"))).isLessThan(1 << 20);
    }
  }

  @Test
  void outboundOnlyNodeTakesNoContactWithWhichItsReportWouldNotPassRelay() throws IOException {
    Folders.create(
        scratch,
        parallelLinksTo(new Contact(Folders.id("x"), "http://127.0.0.1:1")),
        Map.of("reweave.node.outbound-only", "true"));
    try (AgentKind.Running agent = AgentKind.SMALL.start(scratch)) {
      Set<Integer> statuses = new TreeSet<>();
      for (int length = 0; length <= 2000; length += 100) {
        Contact padded =
            new Contact(
                Folders.id("x"),
                "http://127.0.0.1:1",
                Map.of("a", "\1".repeat(length)),
                1 + length);
        statuses.add(
            Folders.send(
                    agent.api(),
                    SimulatedAgents.key("x"),
                    new Message.Hello("first:0", padded, null))
                .status());
        assertThat(
                Folders.send(agent.api(), Folders.SUPERVISOR, new Message.Survey("", 0, null))
                    .text())
            .contains("Report")
            .hasSizeLessThan(600 << 10);
      }
      assertThat(statuses).containsExactly(200, 503);
    }
  }
}
