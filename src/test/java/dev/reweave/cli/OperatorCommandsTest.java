package dev.reweave.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reweave.Api;
import dev.reweave.Graphs;
import dev.reweave.InProcess;
import dev.reweave.JarProcess;
import dev.reweave.TopologyFiles;
import dev.reweave.protocol.Records;
import dev.reweave.supervisor.fleet.SimulatedAgents;
import dev.reweave.topology.Topology;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import tools.jackson.databind.JsonNode;

/** An operator's day against a supervisor in the test's own JVM, with no terminal. */
@ExtendWith(OutputCaptureExtension.class)
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class OperatorCommandsTest {
  private static final Topology LINE = Graphs.of("a-c c-b b-d");

  private Path folder;
  private InProcess server;
  private Api api;
  private CapturedOutput output;
  private volatile SimulatedAgents agents;

  private record Printed(String out, String err) {
    JsonNode json() {
      return Api.JSON.readTree(out);
    }
  }

  @BeforeAll
  void start(@TempDir Path scratch, CapturedOutput captured) {
    folder = scratch;
    output = captured;
    server =
        InProcess.supervisor(
            folder.resolve("data"), (address, body, lane) -> agents.post(address, body, lane));
    api = server.api();
  }

  @AfterAll
  void stop() {
    server.close();
  }

  private Printed run(int status, String... arguments) {
    int out = output.getOut().length();
    int err = output.getErr().length();
    int ended =
        Reweave.run(
            Stream.concat(Stream.of(arguments), Stream.of("--supervisor", api.url()))
                .toArray(String[]::new));
    Printed printed = new Printed(output.getOut().substring(out), output.getErr().substring(err));
    assertThat(ended).as("%s", printed).isEqualTo(status);
    assertThat(printed.toString()).doesNotContain("\033", "\tat ");
    return printed;
  }

  private String file(String content) throws IOException {
    return Files.writeString(Files.createTempFile(folder, "target", ""), content).toString();
  }

  private List<String> statesOfPlans(String overlay) {
    return api.get("overlays/" + overlay + "/plans").json(200).findValuesAsString("state");
  }

  @Test
  void diffListsTheChangeAndStoresNothing() throws IOException {
    String overlay = api.create(LINE);
    Printed nearest = run(2, "diff", overlay, "ring");
    assertThat(nearest.out().lines()).containsExactly("+ a d");
    assertThat(nearest.err()).contains("1 link to add, 0 to remove.");
    assertThat(run(2, "diff", overlay, "line", "--no-nearest").out().lines())
        .containsExactly("+ a b", "+ c d", "- a c", "- b d");
    assertThat(run(0, "diff", overlay, file("{\"shape\": \"line\"}")).out()).isEmpty();
    run(2, "diff", overlay, file("{\"shape\": \"line\", \"nearest\": false}"));
    assertThat(
            run(2, "diff", overlay, "star", "--hub", "d", "--json").json().get("missing").asInt())
        .isEqualTo(2);
    assertThat(run(0, "diff", overlay, "ring", "--avoid", "d", "--partial").err())
        .contains("Left for later: 1 link to add");
    assertThat(statesOfPlans(overlay)).isEmpty();
  }

  @Test
  void forbiddenPairsAreKeptOutOfShapesAndTargets() throws IOException {
    String overlay = api.create(LINE);
    assertThat(run(0, "forbid", "set", overlay, file("a,d\nz,a\n")).err()).contains("no node 'z'");
    assertThat(run(0, "forbid", "add", overlay, "c", "b").err()).contains("1 has a link");
    assertThat(run(0, "forbid", "show", overlay).out().lines())
        .containsExactly("a d", "a z", "b c");
    assertThat(run(1, "diff", overlay, file("{\"add\": [[\"d\", \"a\"]]}")).err())
        .contains("between 'a' and 'd', which is forbidden");

    run(0, "apply", overlay, "ring", "--yes");
    assertThat(api.topology(overlay)).isEqualTo(Graphs.of("a-b b-d c-d a-c"));
    assertThat(run(0, "links", overlay).out().lines().filter(line -> line.contains("UNKNOWN")))
        .hasSize(4);

    run(0, "forbid", "clear", overlay);
    run(2, "diff", overlay, file("{\"add\": [[\"d\", \"a\"]]}"));
  }

  @Test
  void worldGetsFasterAndItsRoundTripsCanBeCopied() throws IOException {
    JsonNode before = run(0, "latency", "world", "--json").json();
    assertThat(run(0, "apply", "world", "fastest", "--yes").out())
        .contains("The mean round trip goes from");
    assertThat(run(0, "latency", "world", "--json").json().get("meanMillis").asDouble())
        .isLessThan(0.6 * before.get("meanMillis").asDouble());
    assertThat(run(0, "latency", "world").out())
        .contains("A full mesh would have", "The slowest pairs");
    assertThat(run(1, "import", "world", file("a b")).err()).contains("already");

    String table = run(0, "round-trips", "export", "world").out();
    run(0, "round-trips", "clear", "world");
    assertThat(run(0, "latency", "world").out()).contains("unknown for 780 pairs");
    assertThat(run(0, "round-trips", "import", "world", file(table)).out()).contains("780 pairs");
    assertThat(run(0, "round-trips", "export", "world").out()).isEqualTo(table);
  }

  @Test
  void namesCutNodesAndLabelsThatMatch() throws IOException {
    String overlay = api.create(Graphs.of("a-b b-c"));
    assertThat(run(0, "status", overlay).out())
        .contains("1 cut node, whose death would split it: 'b'");
    String labelled =
        file(
            "graph [ node [ id 1 label \"a\" ] node [ id 2 label \"b\" ] node [ id 3 label \"c\" ]"
                + " edge [ source 1 target 2 ] edge [ source 1 target 3 ] ]");
    assertThat(run(1, "apply", overlay, labelled, "--yes").err())
        .contains("pass --node-key label")
        .doesNotContain("refuses");
    run(2, "diff", overlay, labelled, "--node-key", "label");
  }

  @Test
  void helpIsGroupedAndTakesCommand() {
    assertThat(Reweave.run("help")).isZero();
    assertThat(Reweave.run("help", "plans", "revert")).isZero();
    assertThat(output.getOut())
        .containsSubsequence(
            "Change its topology:",
            "apply",
            "Work without a server:",
            "Usage: reweave plans revert");
  }

  @Test
  @Tag("slow")
  void diffIsWholeWhereApplySummarises() {
    String overlay = api.create(Graphs.rings(12_000, 1, false, 1));
    assertThat(run(2, "diff", overlay, "star").out().lines().filter(line -> line.startsWith("+ ")))
        .hasSize(11_997);
    assertThat(run(1, "apply", overlay, "star", "--strategy", "paper").out())
        .contains("and 11,957 more, which this lists: reweave plans show");
    assertThat(run(0, "plans", "show", overlay).out().lines().filter(line -> line.startsWith("+ ")))
        .hasSize(11_997);
  }

  @Test
  void applyChangesNothingUnaskedAndRunsLiveOnceItMay() {
    String overlay = api.create(LINE);
    Printed unasked = run(1, "apply", overlay, "ring");
    assertThat(unasked.out()).contains("+ a d", "Strategy live:", "rounds, peak degree");
    assertThat(unasked.err()).contains("Pass --yes");
    assertThat(statesOfPlans(overlay)).containsExactly("CANCELLED");
    assertThat(api.topology(overlay)).isEqualTo(LINE);
    JsonNode plan =
        run(0, "apply", overlay, "ring", "--yes", "--json", "--steps-per-second", "20").json();
    assertThat(plan.at("/target/body").toString())
        .isEqualTo("{\"shape\":\"ring\",\"nearest\":true}");
    assertThat(plan.get("stepsPerSecond").asInt()).isEqualTo(20);
    assertThat(api.topology(overlay)).isEqualTo(Graphs.of("a-c c-b b-d a-d"));
    assertThat(run(0, "apply", overlay, "mesh", "--avoid", "a", "--partial", "--yes").out())
        .contains("applied. Left for later: 1 link to add");
    assertThat(run(0, "drain", overlay, "a", "--yes").out()).contains("Done:");
    assertThat(api.topology(overlay).degrees()[0]).isOne();
  }

  @Test
  void planIsHeldAtItsBarrierResumedAndRevertedWithoutItsId() {
    String overlay = api.create(LINE);
    assertThat(
            run(0, "apply", overlay, "line", "--no-nearest", "--until", "barrier", "--yes").out())
        .contains(
            "Paused at the barrier",
            "reweave plans resume " + overlay,
            "--supervisor " + api.url());
    assertThat(api.topology(overlay).linkCount()).isGreaterThanOrEqualTo(5);
    assertThat(run(2, "status", overlay).out())
        .contains("4 nodes", "half applied", "(line) is PAUSED");
    run(0, "plans", "resume", overlay);
    assertThat(api.topology(overlay)).isEqualTo(Graphs.of("a-b b-c c-d"));
    assertThat(run(0, "plans", "resume", overlay).out())
        .contains("is COMPLETED")
        .doesNotContain("Done");
    assertThat(run(0, "plans", "revert", overlay, "--yes").out())
        .contains("(line) is COMPLETED", "This undoes it");
    run(1, "apply", overlay, "star");
    run(0, "apply", overlay, "line", "--yes");
    assertThat(run(1, "plans", "revert", overlay).out()).contains("(revert ", "This undoes it");
    assertThat(api.topology(overlay)).isEqualTo(LINE);
    assertThat(run(0, "plans", "list", overlay).out())
        .containsSubsequence(
            "CANCELLED", "star, nearest", "COMPLETED", "revert ", "COMPLETED", "line");
  }

  @Test
  void planOfSomeoneElseRunsOnlyByItsIdAndCanBeSteered() {
    String overlay = api.create(Graphs.rings(40, 1, false, 1));
    String plan = api.plan(overlay, Graphs.rings(40, 1, false, 2), "");
    assertThat(run(1, "plans", "resume", overlay).err()).contains("It has never run");
    api.post(plan + "/execute?stepsPerSecond=1").json(202);
    assertThat(run(0, "plans", "pause", overlay).out()).contains("(a whole topology) is PAUSED");
    assertThat(run(1, "plans", "follow", overlay).err()).contains("To go on: reweave plans resume");
    assertThat(run(1, "plans", "cancel", overlay, "zz").err()).contains("has no plan 'zz'");
    assertThat(run(0, "plans", "cancel", overlay, plan.substring("plans/".length(), 10)).out())
        .contains("is CANCELLED");
    run(0, "delete", overlay, "--yes");
  }

  @Test
  void intentIsSetShownAndClearedAndKeepsOtherPlansOut() {
    String overlay = api.create(LINE);
    assertThat(
            run(
                    0,
                    "intent",
                    "set",
                    overlay,
                    "resilient",
                    "--failures",
                    "1",
                    "--grace-seconds",
                    "1",
                    "--wait")
                .out())
        .contains("(resilient, failures 1) is SATISFIED");
    assertThat(run(0, "plans", "list", overlay).out())
        .contains("resilient, failures 1, by the intent");
    assertThat(run(0, "intent", "show", overlay).out()).contains("silent for 1 second.");
    assertThat(run(1, "apply", overlay, "star", "--yes").err())
        .contains("reweave intent clear " + overlay);
    assertThat(run(1, "intent", "set", overlay, "mesh", "--max-degree", "2", "--wait").out())
        .contains("BLOCKED");
    assertThat(run(2, "status", overlay, "--json").json().at("/overlays/0/intent/state").asString())
        .isEqualTo("BLOCKED");
    run(0, "intent", "clear", overlay);
    assertThat(run(1, "intent", "show", overlay).err()).contains("run 'reweave intent set'");
  }

  @Test
  void overlayIsImportedExportedAndDeleted() throws IOException {
    String split = file("a b\nb c\nx y\n");
    assertThat(run(1, "import", "lab", split).err()).contains("falls into 2 parts");
    assertThat(run(0, "import", "lab", split, "--largest-component").out())
        .contains("3 nodes and 2 links");
    assertThat(TopologyFiles.read(run(0, "export", "lab", "--format", "graphml").out()).topology())
        .isEqualTo(Graphs.of("a-b b-c"));
    assertThat(Reweave.run("--json", "--supervisor", api.url(), "plans", "list", "lab")).isZero();
    run(1, "delete", "lab");
    assertThat(run(0, "status").out()).contains("demo: 36 nodes", "lab: 3 nodes");
    run(0, "delete", "lab", "--yes");
    assertThat(run(1, "status", "lab").err()).contains("'reweave status' lists them");
  }

  @Test
  void namesStayOneWordAndCannotSteerTheTerminal() throws IOException {
    String overlay =
        api.create(
            Topology.ofPairs(false, List.of(List.of("a b&c", "m"), List.of("m", "z\u202e"))));
    assertThat(run(2, "diff", overlay, "ring").out().lines())
        .containsExactly("+ 'a b&c' 'z\\u202e'");
    assertThat(run(1, "diff", overlay, "ring", "--avoid", "a b&c").err())
        .contains("'a b&c'", "--partial");
    assertThat(run(1, "status", "\033[2J/..").err()).contains("reweave: ");
  }

  @Test
  void everyMistakeExitsOneAndNamesItsCause() throws IOException {
    assertThat(run(1, "diff", "demo", "rng").err()).contains("neither a file nor a shape");
    assertThat(run(1, "diff", "demo", folder.toString()).err()).contains("is a folder");
    assertThat(run(1, "diff", "demo", file("")).err()).contains("is empty");
    assertThat(run(1, "diff", "demo", file("n1 n2\n"), "--degree", "3").err())
        .contains("is not a shape");
    assertThat(run(1, "diff", "demo", file("n1 n2\n")).err()).contains("pass --common-nodes");
    assertThat(run(1, "apply", "demo", "ring", "--until", "barrier", "--strategy", "best").err())
        .contains("--strategy=live");
    assertThat(run(1, "status", "..").err()).contains("not an overlay's name");
    for (String usage :
        List.of(
            "diff demo",
            "status a b",
            "apply demo ring --yse",
            "plans",
            "plans show",
            "intent set demo",
            "drain demo")) {
      assertThat(run(1, usage.split(" ")).err())
          .as(usage)
          .contains("Usage: see 'reweave " + usage.split(" ")[0])
          .hasSizeLessThan(400);
    }
    assertThat(Reweave.run("status", "--supervisor", "127.0.0.1:" + JarProcess.freePorts(1)))
        .isOne();
    assertThat(output.getErr()).contains("No Reweave server answers at http://127.0.0.1:");
  }

  @Test
  void statusExitsTwoForSilentMemberAndForSplit() {
    agents =
        new SimulatedAgents(
            "asleep",
            Graphs.of("p-q q-r"),
            api.get("supervisor").json(200).get("publicKey").asString(),
            new Random(1));
    api.post("registrations", Records.write(agents.registration())).json(201);
    api.post("overlays/asleep/sync").json(200);
    assertThat(run(0, "status", "asleep").out()).containsPattern("q +answers +http://");
    agents.sleep("q");
    api.post("overlays/asleep/sync").json(200);
    assertThat(run(2, "status", "asleep").out())
        .contains("1 member is silent.")
        .containsPattern("q +silent since");
    agents.wake("q");
    run(0, "status", "asleep");
    agents.sleep("q");
    List.of("p", "r")
        .forEach(
            name ->
                agents.operate(
                    name, operator -> operator.evict(SimulatedAgents.key("q").publicKey())));
    api.post("overlays/asleep/sync").json(200);
    assertThat(run(2, "status").out()).contains("Split:", "One part has 'p'.", "One part has 'r'.");
    assertThat(run(0, "delete", "asleep", "--yes").err()).contains("agents will go on running");
  }
}
