package dev.reweave.agent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.reweave.AgentFleet;
import dev.reweave.Api;
import dev.reweave.Graphs;
import dev.reweave.JarProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** An overlay's life through the commands, on real agents with a link hook. */
@Tag("slow")
class MembershipIT {
  private static final String HOOK =
      """
      #!/bin/sh
      echo "$1 $REWEAVE_PEER $REWEAVE_PEER_ATTR_MOTTO" >> "$REWEAVE_NODE.events"
      test "$1" != up || test ! -e "$REWEAVE_NODE.hangs" || sleep 60
      test "$1" != up || test ! -e "$REWEAVE_NODE.fails"
      """;

  @TempDir Path folder;
  private final Map<String, JarProcess> agents = new TreeMap<>();
  private Api api;

  @AfterEach
  void stop() {
    agents.values().forEach(JarProcess::kill);
  }

  @Test
  void foundsGrowsRewiresSplitsHealsAndShrinks() throws Exception {
    Files.setPosixFilePermissions(
        Files.writeString(folder.resolve("hook"), HOOK),
        PosixFilePermissions.fromString("rwx------"));
    try (JarProcess supervisor = JarProcess.supervisor(folder).start()) {
      api = supervisor.api;
      grow();
      restartInMidHook();
      rewireThroughTheHook();
      splitAndHeal();
      drainAndLeave();
      forgetWhatNoSurvivorKnew();
    }
  }

  private void grow() throws Exception {
    assertThat(make("a", "found", "--name", "club", "--supervisor", api.url()).status()).isZero();
    agents
        .get("a")
        .start()
        .api
        .post("/node/v1/membership/invitations")
        .problem(401, "UNAUTHORIZED", "token");
    String waiting = api.plan("club", api.topology("club"), "");
    String invitation = succeeds("invite", "a");
    assertThat(make("b", "join", invitation).status()).isZero();
    assertThat(make("c", "join", invitation).err()).contains("used, expired or void");
    assertThat(make("c", "join", succeeds("invite", "a")).status()).isZero();
    Stream.of("b", "c")
        .map(name -> agents.get(name).launch())
        .toList()
        .forEach(JarProcess::awaitHealth);
    assertHolds("a-b a-c");
    api.awaitState(waiting, "STALE");
  }

  /** The step is made and undone again. Its hook must run anew, since nobody saw it end. */
  private void restartInMidHook() throws Exception {
    Path hangs = Files.createFile(folder.resolve("c.hangs"));
    String plan = api.plan("club", Graphs.of("a-b a-c b-c"), "execute=true");
    await()
        .pollInterval(Duration.ofMillis(20))
        .atMost(Duration.ofMinutes(1))
        .ignoreExceptions()
        .until(() -> events("c").contains("up b $(b); b"));
    agents.get("c").kill();
    Files.delete(hangs);
    agents.get("c").start();
    api.awaitState(plan, "COMPLETED");
    assertThat(Collections.frequency(events("c"), "up b $(b); b")).isGreaterThan(1);
    assertHolds("a-b a-c b-c");
    api.awaitState(api.plan("club", Graphs.of("a-b a-c"), "execute=true"), "COMPLETED");
  }

  private void rewireThroughTheHook() throws Exception {
    for (String trouble : List.of("c.fails", "b.hangs")) {
      Files.createFile(folder.resolve(trouble));
      api.post(
              "overlays/club/primitives",
              "{'type':'DELEGATION','actor':'a','peer':'b','subject':'c'}")
          .problem(422, "PRIMITIVE_REJECTED", "hook");
      Files.delete(folder.resolve(trouble));
      Stream.of("b", "c")
          .forEach(
              name ->
                  await()
                      .untilAsserted(
                          () -> assertThat(events(name)).last().asString().startsWith("down")));
      assertHolds("a-b a-c");
    }
    Files.delete(folder.resolve("c.events"));
    api.awaitState(api.plan("club", Graphs.of("a-b b-c"), "execute=true"), "COMPLETED");
    api.awaitState(api.plan("club", Graphs.of("a-b b-c b-c"), "execute=true"), "COMPLETED");
    await()
        .untilAsserted(
            () ->
                assertThat(events("c"))
                    .containsExactly("up b $(b); b", "retiring a $(a); a", "down a $(a); a"));
    agents.get("c").kill();
    agents.get("c").start();
    await().untilAsserted(() -> assertThat(events("c")).hasSize(4).endsWith("up b $(b); b"));
  }

  private void splitAndHeal() throws Exception {
    assertThat(JarProcess.run(folder, "evict", "a", "b").err()).contains("is alive");
    agents.get("b").kill();
    succeeds("evict", "a", "b");
    succeeds("evict", "c", "b");
    assertThat(api.post("overlays/club/sync").json(200).get("parts").toString())
        .isEqualTo("[[\"a\"],[\"c\"]]");
    api.post("overlays/club/plans", "{'shape':'line'}").problem(422, "DISCONNECTED", "invitation");
    succeeds("join", succeeds("invite", "a"), "--out", "c");
    assertHolds("a-c");
  }

  private void drainAndLeave() throws Exception {
    assertThat(make("d", "join", succeeds("invite", "c")).status()).isZero();
    agents.get("d").start();
    assertThat(JarProcess.run(folder, "leave", "c").err()).contains("drain it first");
    api.awaitState(
        "plans/"
            + api.post("overlays/club/plans?execute=true", "{'drain':'c'}")
                .json(201)
                .get("id")
                .asString(),
        "COMPLETED");
    succeeds("leave", "c");
    assertHolds("a-d");
  }

  private void forgetWhatNoSurvivorKnew() throws Exception {
    assertThat(make("e", "join", succeeds("invite", "d")).status()).isZero();
    assertHolds("a-d d-e");
    api.delete("overlays/club/nodes/a").problem(409, "INVALID_STATE", "answers");
    agents.get("d").kill();
    succeeds("evict", "a", "d");
    assertThat(api.post("overlays/club/sync").json(200).get("connected").asBoolean()).isFalse();
    assertThat(api.delete("overlays/club/nodes/e").json(200).get("connected").asBoolean()).isTrue();
    assertThat(api.topology("club").names().asList()).containsExactly("a");
  }

  private JarProcess.Result make(String name, String... command) throws Exception {
    int port = JarProcess.freePorts(1);
    agents.put(name, new JarProcess(folder, port, AgentFleet.FLAGS, "node", name));
    return JarProcess.run(
        folder,
        Stream.concat(
                Stream.of(command),
                Stream.of(
                    "--out",
                    name,
                    "--address",
                    "http://127.0.0.1:" + port,
                    "--set",
                    "reweave.node.hook=../hook",
                    "--set",
                    "reweave.node.hook-timeout=3s",
                    "--set",
                    "reweave.node.attributes.motto=$(" + name + "); " + name))
            .toArray(String[]::new));
  }

  private String succeeds(String... command) throws Exception {
    JarProcess.Result result = JarProcess.run(folder, command);
    assertThat(result.status()).as(result.err()).isZero();
    return result.out().strip();
  }

  private List<String> events(String name) throws IOException {
    return Files.readAllLines(folder.resolve(name + ".events"));
  }

  private void assertHolds(String links) {
    assertThat(api.post("overlays/club/sync").json(200).get("connected").asBoolean()).isTrue();
    assertThat(api.topology("club")).isEqualTo(Graphs.of(links));
  }
}
