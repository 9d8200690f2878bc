package dev.reweave.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.reweave.Api;
import dev.reweave.JarProcess;
import dev.reweave.Programs;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The launcher and {@code apply} at a real terminal, which util-linux's script provides. */
@Tag("slow")
class TerminalIT {
  private static final String GREEN = "\033[32m";
  private static final String CTRL_C = "\003";

  @TempDir Path folder;
  private final List<Process> sessions = new ArrayList<>();
  private Path screen;

  @AfterEach
  void endSessions() {
    sessions.forEach(
        session -> {
          session.descendants().forEach(ProcessHandle::destroyForcibly);
          session.destroyForcibly();
        });
  }

  @Test
  void applyAsksDrawsPausesAndOutlastsRestart() throws Exception {
    assumeTrue(
        System.getProperty("os.name").equals("Linux") && Programs.onPath("script").isPresent(),
        "util-linux's script is not on the PATH");
    try (JarProcess server = JarProcess.supervisor(folder, "--reweave.token=secret").start()) {
      Api api = server.api.with("Authorization", "Bearer secret");
      start(api, "REWEAVE_TOKEN= reweave status");
      assertThat(endsWith(1)).contains("set REWEAVE_TOKEN");

      start(api, "NO_COLOR=1 reweave apply demo star");
      answer("[y/N]", "\n");
      assertThat(endsWith(1)).contains("+ ", "Nothing was changed").doesNotContain(GREEN);
      assertThat(api.get("overlays/demo/plans").json(200).findValuesAsString("state"))
          .containsExactly("CANCELLED");

      // A build that runs in the background hands down that Ctrl-C is ignored.
      start(api, "exec env --default-signal=INT reweave apply demo expander --steps-per-second 2");
      answer("[y/N]", "y\n");
      answer("] 2 of ", CTRL_C);
      assertThat(endsWith(130))
          .contains(GREEN + "+ ", "The plan is paused. To go on: reweave plans resume demo");
      String plan =
          "plans/" + api.get("overlays/demo/plans").json(200).at("/items/0/id").asString();
      api.awaitState(plan, "PAUSED");

      start(api, "reweave plans resume demo");
      answer(" steps", "");
      server.kill();
      answer("The supervisor does not answer", "");
      server.start();
      api.post(plan + "/execute?stepsPerSecond=1000").json(202);
      assertThat(endsWith(0)).contains("Done:");

      start(api, "reweave drain demo n1");
      answer("[y/N]", "");
      server.kill();
      answer("[y/N]", "y\n");
      answer("The supervisor does not answer", "");
      server.start();
      assertThat(endsWith(0)).contains("Done:");

      start(api, "reweave export demo | reweave diff demo - && reweave diff demo ring | cat");
      assertThat(endsWith(0)).contains("- ").doesNotContain("\033");
    }
  }

  private void start(Api api, String commands) throws IOException {
    screen = Files.createTempFile(folder, "screen", ".txt");
    ProcessBuilder shell =
        new ProcessBuilder(
                "script", "--quiet", "--return", "--flush", "--command", commands, "/dev/null")
            .redirectErrorStream(true)
            .redirectOutput(screen.toFile());
    shell
        .environment()
        .keySet()
        .removeIf(name -> name.startsWith("REWEAVE_") || name.equals("NO_COLOR"));
    shell
        .environment()
        .putAll(
            Map.of(
                "PATH",
                Path.of("bin").toAbsolutePath() + ":" + System.getenv("PATH"),
                "JAVA_HOME",
                System.getProperty("java.home"),
                "SHELL",
                "/bin/sh",
                "TERM",
                "xterm",
                "REWEAVE_SUPERVISOR",
                api.url(),
                "REWEAVE_TOKEN",
                "secret"));
    sessions.add(shell.start());
  }

  private void answer(String prompt, String keys) throws IOException {
    await()
        .atMost(Duration.ofMinutes(1))
        .untilAsserted(() -> assertThat(screen).content().contains(prompt));
    OutputStream keyboard = sessions.get(sessions.size() - 1).getOutputStream();
    keyboard.write(keys.getBytes(UTF_8));
    keyboard.flush();
  }

  private String endsWith(int status) throws IOException, InterruptedException {
    Process session = sessions.get(sessions.size() - 1);
    assertThat(session.waitFor(2, TimeUnit.MINUTES)).as(Files.readString(screen)).isTrue();
    assertThat(session.exitValue()).as(Files.readString(screen)).isEqualTo(status);
    return Files.readString(screen);
  }
}
