package dev.reweave.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.reweave.Api;
import dev.reweave.Graphs;
import dev.reweave.InProcess;
import dev.reweave.JarProcess;
import dev.reweave.agent.AgentKind;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.springframework.boot.test.system.CapturedOutput;

/**
 * A supervisor and the agents of the overlay "net", all in the test's own JVM, and the commands.
 */
final class Hosts implements AutoCloseable {
  final Api api;
  final int firstPort = JarProcess.freePorts(8);
  private final Path folder;
  private final CapturedOutput output;
  private final InProcess supervisor;
  private final Map<String, AgentKind.Running> running = new HashMap<>();

  Hosts(Path folder, CapturedOutput output) {
    this.folder = folder;
    this.output = output;
    supervisor = InProcess.supervisor(folder.resolve("data"));
    api = supervisor.api();
  }

  /** The values may hold spaces. Returns what the command printed. */
  String run(int status, String command, Object... values) {
    int before = output.length();
    String[] arguments = command.replace(' ', '\n').formatted(values).split("\n");
    assertThat(Reweave.run(arguments))
        .as(() -> output.toString().substring(before))
        .isEqualTo(status);
    return output.toString().substring(before);
  }

  /** The same for one that must fail in any way. */
  String runFailing(String command, Object... values) {
    int before = output.length();
    assertThat(Reweave.run(command.replace(' ', '\n').formatted(values).split("\n"))).isPositive();
    return output.toString().substring(before);
  }

  /** The one line that a command prints for another. */
  String lineOf(String command, Object... values) {
    return run(0, command, values)
        .lines()
        .filter(line -> line.matches("reweave\\S+|[\\w-]{43}"))
        .findFirst()
        .orElseThrow();
  }

  /** Starts an agent, or starts it again, with more lines in its settings. */
  void start(String name, String... settings) throws IOException {
    stop(name);
    Files.write(at(name).resolve("node.properties"), List.of(settings), StandardOpenOption.APPEND);
    running.put(name, AgentKind.SMALL.start(at(name)));
  }

  void stop(String name) throws IOException {
    if (running.containsKey(name)) {
      running.remove(name).close();
    }
  }

  void reach(String links, String strategy) {
    api.awaitState(
        api.plan("net", Graphs.of(links), "execute=true&strategy=" + strategy), "COMPLETED");
    awaitLinks(links);
  }

  void awaitLinks(String links) {
    awaitSync(() -> assertThat(api.topology("net")).isEqualTo(Graphs.of(links)));
  }

  void awaitMembers(String... names) {
    awaitSync(() -> assertThat(api.topology("net").names().asList()).containsExactly(names));
  }

  private void awaitSync(Runnable check) {
    await()
        .atMost(Duration.ofMinutes(1))
        .untilAsserted(
            () -> {
              assertThat(api.post("overlays/net/sync").json(200).get("unreachable")).isEmpty();
              check.run();
            });
  }

  Path at(String name) {
    return folder.resolve(name);
  }

  String url(int offset) {
    return "http://127.0.0.1:" + (firstPort + offset);
  }

  @Override
  public void close() throws IOException {
    for (AgentKind.Running agent : running.values()) {
      agent.close();
    }
    supervisor.close();
  }
}
