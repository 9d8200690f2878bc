package dev.reweave.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.reweave.Api;
import dev.reweave.Graphs;
import dev.reweave.InProcess;
import dev.reweave.JarProcess;
import dev.reweave.node.Agent;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.ConfigurableApplicationContext;

/** The life of an outbound-only member, with the commands and real agents in the test's own JVM. */
@ExtendWith(OutputCaptureExtension.class)
class OutboundOnlyTest {
  @TempDir Path folder;
  private final Map<String, ConfigurableApplicationContext> running = new HashMap<>();
  private final int firstPort = JarProcess.freePorts(5);
  private CapturedOutput output;
  private Api api;

  @AfterEach
  void stop() {
    running.values().forEach(ConfigurableApplicationContext::close);
  }

  @Test
  void joinsIsRewiredAndLeavesOrIsEvicted(CapturedOutput captured) throws IOException {
    output = captured;
    try (InProcess supervisor = InProcess.supervisor(folder.resolve("data"))) {
      api = supervisor.api();
      run(0, "found --name net --supervisor %s --out %s --address %s", api.url(), at("p"), url(0));
      start("p");
      run(0, "join %s --out %s --address %s", invitation(), at("q"), url(1));
      start("q");
      joinFromBehindNat();
      run(0, "join %s --out %s --outbound-only --port %d", invitation(), at("y"), firstPort + 3);
      start("y");
      awaitMembers("p", "q", "x", "y");
      rewireThroughRestarts();
      leaveAndEvict();
    }
  }

  private void joinFromBehindNat() throws IOException {
    String invitation = invitation();
    // As with NAT, the address does not lead to the port on which the node listens.
    assertThat(
            run(
                1,
                "join %s --out %s --address %s --set server.port=%d",
                invitation,
                at("x"),
                url(4),
                firstPort + 2))
        .contains("cannot reach this node at " + url(4), "--outbound-only");
    assertThat(run(1, "join %s --out %s --outbound-only --address %s", invitation, at("x"), url(4)))
        .contains("has no address");
    assertThat(run(1, "join %s --out %s --outbound-only --port 70000", invitation, at("x")))
        .contains("--port must be");
    assertThat(run(1, "join %s --out %s", invitation, at("x"))).contains("or --outbound-only");
    assertThat(at("x")).doesNotExist();

    run(0, "join %s --out %s --outbound-only --port %d", invitation, at("x"), firstPort + 2);
    start("x");
    assertThat(run(1, "invite %s", at("x"))).contains("Have a member with an address invite");
    assertThat(new Api(url(0)).get("/node/v1/links").text())
        .contains("\"x\"")
        .doesNotContain(":" + (firstPort + 2));
  }

  private void rewireThroughRestarts() throws IOException {
    reach("x-p p-y y-q", "best");
    for (String name : List.of("p", "y")) {
      running.remove(name).close();
      start(name);
    }
    awaitMembers("p", "q", "x", "y");
    reach("x-q q-p p-y", "live");
  }

  private void leaveAndEvict() {
    assertThat(run(1, "evict %s y", at("p"))).contains("'y' is alive");
    run(0, "leave %s", at("x"));
    running.remove("y").close();
    run(0, "evict %s y", at("p"));
    awaitMembers("p", "q");
  }

  private void reach(String links, String strategy) {
    api.awaitState(
        api.plan("net", Graphs.of(links), "execute=true&strategy=" + strategy), "COMPLETED");
    api.post("overlays/net/sync").json(200);
    assertThat(api.topology("net")).isEqualTo(Graphs.of(links));
  }

  private void awaitMembers(String... names) {
    await()
        .atMost(Duration.ofMinutes(1))
        .untilAsserted(
            () -> {
              assertThat(api.post("overlays/net/sync").json(200).get("unreachable")).isEmpty();
              assertThat(api.topology("net").names().asList()).containsExactly(names);
            });
  }

  private String invitation() {
    return run(0, "invite %s", at("p"))
        .lines()
        .filter(line -> line.startsWith("reweave1."))
        .findFirst()
        .orElseThrow();
  }

  private void start(String name) throws IOException {
    running.put(name, Agent.start(at(name), "--logging.level.root=WARN"));
  }

  private Path at(String name) {
    return folder.resolve(name);
  }

  private String url(int offset) {
    return "http://127.0.0.1:" + (firstPort + offset);
  }

  /** The values may hold spaces. Returns what the command printed. */
  private String run(int status, String command, Object... values) {
    int before = output.length();
    String[] arguments = command.replace(' ', '\n').formatted(values).split("\n");
    assertThat(Reweave.run(arguments))
        .as(() -> output.toString().substring(before))
        .isEqualTo(status);
    return output.toString().substring(before);
  }
}
