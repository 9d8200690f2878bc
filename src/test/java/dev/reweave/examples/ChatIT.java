package dev.reweave.examples;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.reweave.AgentFleet;
import dev.reweave.Api;
import dev.reweave.Graphs;
import dev.reweave.InProcess;
import dev.reweave.JarProcess;
import dev.reweave.host.Release;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.util.FileSystemUtils;

/** Builds the example as another Maven project would, and chats while plans rewire it. */
@Tag("slow")
class ChatIT {
  @TempDir Path folder;
  private final Map<String, Process> members = new TreeMap<>();

  @AfterEach
  void stop() {
    members.values().forEach(Process::destroyForcibly);
  }

  private void start(String name, String supervisorOrInvitation) throws IOException {
    List<String> command =
        new ArrayList<>(
            List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
    command.addAll(AgentFleet.FLAGS);
    command.addAll(
        List.of(
            "-cp",
            "chat/target/classes:chat/target/dependency/*",
            "Chat",
            name,
            "" + JarProcess.freePorts(1),
            supervisorOrInvitation));
    members.put(
        name,
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve(name + ".log").toFile())
            .start());
  }

  private void type(String name, String line) throws IOException {
    members.get(name).getOutputStream().write((line + "\n").getBytes(UTF_8));
    members.get(name).getOutputStream().flush();
  }

  private String awaitLine(String name, String start) {
    return await()
        .atMost(Duration.ofMinutes(1))
        .until(
            () ->
                Files.readAllLines(folder.resolve(name + ".log")).stream()
                    .filter(line -> line.startsWith(start))
                    .findFirst(),
            Optional::isPresent)
        .orElseThrow();
  }

  @Test
  void everyMessageArrivesWhileTheOverlayIsRewired() throws Exception {
    FileSystemUtils.copyRecursively(Path.of("examples/chat"), folder.resolve("chat"));
    Projects.compile(folder.resolve("chat"), folder.resolve("repository"));
    assertThat(folder.resolve("chat/target/dependency").toFile().list())
        .contains("reweave-" + Release.VERSION + ".jar")
        .noneMatch(name -> name.matches(".*(spring|tomcat|logback|picocli).*"));
    try (InProcess supervisor = InProcess.supervisor(folder.resolve("data"))) {
      Api api = supervisor.api();
      start("a", api.url());
      for (String pair : List.of("ab", "bc", "cd")) {
        type(pair.substring(0, 1), "/invite");
        start(pair.substring(1), awaitLine(pair.substring(0, 1), "reweave1."));
        awaitLine(pair.substring(0, 1), "* linked to " + pair.substring(1));
        awaitLine(pair.substring(1), "* linked to " + pair.substring(0, 1));
      }
      api.post("overlays/chat/sync").json(200);
      int sent = 0;
      for (String links : List.of("a-c c-b b-d", "a-d a-b a-c")) {
        String plan =
            api.plan("chat", Graphs.of(links), "strategy=live&execute=true&stepsPerSecond=4");
        do {
          type("a", "message " + sent++ + ".");
          Thread.sleep(10);
        } while (api.get(plan).json(200).get("state").asString().equals("RUNNING"));
        api.awaitState(plan, "COMPLETED");
      }
      awaitLine("d", "* unlinked from c");
      assertThat(sent).isGreaterThan(10);
      for (int message = 0; message < sent; message++) {
        awaitLine("d", "a: message " + message + ".");
      }
      type("d", "/leave");
      awaitLine("a", "* unlinked from d");
    }
  }
}
