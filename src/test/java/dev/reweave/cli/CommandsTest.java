package dev.reweave.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.reweave.Api;
import dev.reweave.Graphs;
import dev.reweave.InProcess;
import dev.reweave.JarProcess;
import dev.reweave.agent.spring.SpringAgent;
import dev.reweave.cli.support.Servers;
import dev.reweave.host.PrivateFiles;
import dev.reweave.topology.Topology;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.ConfigurableApplicationContext;

/** The commands in the test's own JVM, against one supervisor there. */
@ExtendWith(OutputCaptureExtension.class)
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class CommandsTest {
  private Path folder;
  private InProcess server;
  private Api api;
  private CapturedOutput output;

  @BeforeAll
  void start(@TempDir Path scratch, CapturedOutput captured) {
    folder = scratch;
    output = captured;
    server = InProcess.supervisor(folder.resolve("data"));
    api = server.api();
  }

  @AfterAll
  void stop() {
    server.close();
  }

  private String at(String name) {
    return folder.resolve(name).toString();
  }

  /** Returns what the command printed. */
  private String run(int status, String... arguments) {
    int before = output.length();
    assertThat(Reweave.run(arguments))
        .as(() -> output.toString().substring(before))
        .isEqualTo(status);
    return output.toString().substring(before);
  }

  @Test
  void backupUnderLoadIsPrivateAndItsPlanFinishesAfterRestore() throws IOException {
    Topology target = Graphs.rings(3000, 2, false, 2);
    String overlay = api.create(Graphs.rings(3000, 2, false, 1));
    String plan = api.plan(overlay, target, "execute=true&stepsPerSecond=100");
    api.awaitApplied(plan, 20);
    Files.createDirectory(folder.resolve("restored"));
    run(0, "backup", at("restored/reweave.db"), "--data-dir", at("data"));
    assertThat(api.post(plan + "/cancel").json(200).get("state").asString()).isEqualTo("CANCELLED");
    assertThat(PrivateFiles.isReadableByAll(folder.resolve("restored/reweave.db"))).isFalse();
    assertThat(run(1, "backup", at("restored/reweave.db"), "--data-dir", at("data")))
        .contains("exists already");
    assertThat(run(1, "backup", at("copy"), "--data-dir", at("nowhere"))).contains("--data-dir");
    try (InProcess restored = InProcess.supervisor(folder.resolve("restored"))) {
      Api again = restored.api();
      assertThat(again.get("supervisor").text()).isEqualTo(api.get("supervisor").text());
      again.post(plan + "/execute?stepsPerSecond=1000000").json(202);
      again.awaitState(plan, "COMPLETED");
      assertThat(again.topology(overlay)).isEqualTo(target);
    }
  }

  @Test
  void inviteWaitsForItsAgentAndTheInvitationJoins() throws Exception {
    int port = JarProcess.freePorts(2);
    run(
        0,
        "found",
        "--name",
        "club",
        "--supervisor",
        api.url(),
        "--out",
        at("alpha"),
        "--address",
        "http://127.0.0.1:" + port);
    assertThatThrownBy(() -> new Servers().agent(folder.resolve("alpha"), Duration.ZERO))
        .hasMessageContaining("Start it with");
    CompletableFuture<String> invited =
        CompletableFuture.supplyAsync(() -> run(0, "invite", at("alpha")));
    await().until(() -> output.getErr().contains("for the agent at"));
    try (ConfigurableApplicationContext agent =
        SpringAgent.start(folder.resolve("alpha"), "--logging.level.root=WARN")) {
      String invitation =
          invited
              .join()
              .lines()
              .filter(line -> line.startsWith("reweave1."))
              .findFirst()
              .orElseThrow();
      assertThat(
              run(
                  0,
                  "join",
                  invitation,
                  "--out",
                  at("beta"),
                  "--address",
                  "http://127.0.0.1:" + (port + 1)))
          .contains("Joined 'club'");
      api.post("overlays/club/sync").json(200);
      assertThat(api.topology("club")).isEqualTo(Graphs.of("alpha-beta"));
      assertThat(run(1, "evict", at("alpha"), "gamma")).contains("no neighbour 'gamma'");
      assertThat(agent.isActive()).isTrue();
    }
  }

  @Test
  void addressWithUnderscoreSaysWhyAndLeavesNoFolder() {
    assertThat(
            run(
                1,
                "found",
                "--name",
                "x",
                "--supervisor",
                api.url(),
                "--out",
                at("under"),
                "--address",
                "http://my_host:9100"))
        .contains("underscore");
    assertThat(folder.resolve("under")).doesNotExist();
  }

  @Test
  void planWarnsOfLinkThatExists() throws IOException {
    Files.writeString(folder.resolve("line.txt"), "a b\nb c\n");
    Files.writeString(folder.resolve("again.json"), "{\"add\": [[\"a\", \"b\"]]}");
    assertThat(run(0, "plan", at("line.txt"), at("again.json")))
        .contains("not added again", "0 steps");
  }

  @Test
  void planIsLiveAndPartialOnRequest() throws IOException {
    Files.writeString(folder.resolve("four.txt"), "a b\nb c\nc z\n");
    Files.writeString(folder.resolve("other.txt"), "a c\nb c\na z\n");
    assertThat(run(1, "plan", at("four.txt"), at("other.txt"), "--avoid", "z"))
        .contains("'z'", "--partial");
    assertThat(
            run(
                0,
                "plan",
                at("four.txt"),
                at("other.txt"),
                "--avoid",
                "z",
                "--partial",
                "--strategy",
                "live"))
        .contains("barrier 1", "left for later: 1 missing and 1 excess")
        .doesNotContain("\"z\"");
  }

  @Test
  void refusedStartPrintsCauseAndMendAlone() throws IOException {
    refusesToStart(
        "is in use", "--server.port=" + server.port(), "--reweave.data-dir=" + at("second"));
    refusesToStart(
        "'soon' is not valid for reweave.agents.patience",
        "--reweave.agents.patience=soon",
        "--reweave.data-dir=" + at("second"));
    refusesToStart(
        "reweave.planning needs threads",
        "--reweave.planning.threads=0",
        "--reweave.data-dir=" + at("second"));
    refusesToStart(
        "is in the way", "--reweave.data-dir=" + Files.createFile(folder.resolve("file")));
    InProcess.databaseIn(Files.createDirectory(folder.resolve("foreign")))
        .sql("CREATE TABLE other (id TEXT)")
        .update();
    refusesToStart(
        "jdbc:postgresql://host",
        "--spring.datasource.url=postgres://host",
        "--reweave.data-dir=" + at("second"));
    refusesToStart(
        "does not exist",
        "--spring.datasource.url=jdbc:sqlite:" + at("no/x.db"),
        "--reweave.data-dir=" + at("second"));
    Files.writeString(
        Files.createDirectory(folder.resolve("damaged")).resolve("reweave.db"),
        "not a database".repeat(100));
    refusesToStart("restore a backup", "--reweave.data-dir=" + at("damaged"));
    refusesToStart("an empty database", "--reweave.data-dir=" + at("foreign"));
  }

  @Test
  void mistypedFlagStartsNoSupervisor() {
    assertThat(run(2, "--versoin")).contains("'--versoin'", "--version");
  }

  private void refusesToStart(String words, String... settings) {
    Stream<String> port =
        settings[0].startsWith("--server.port") ? Stream.empty() : Stream.of("--server.port=0");
    String printed =
        run(
            1,
            Stream.of(
                    Stream.of("supervisor", "--logging.level.root=WARN"), port, Stream.of(settings))
                .flatMap(part -> part)
                .toArray(String[]::new));
    assertThat(printed).contains("reweave: ", words).doesNotContain("\tat ", "Exception");
  }
}
