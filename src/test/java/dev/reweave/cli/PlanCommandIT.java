package dev.reweave.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reweave.Graphs;
import dev.reweave.JarProcess;
import dev.reweave.TopologyFiles;
import dev.reweave.agent.AgentKind;
import dev.reweave.format.text.Format;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class PlanCommandIT {
  @TempDir Path folder;

  @Test
  void writesStepsToStdoutAndSummaryToStderr() throws Exception {
    Files.writeString(folder.resolve("line.txt"), "a b\nb c\n");
    Files.writeString(folder.resolve("ring.json"), "{\"shape\": \"ring\"}");
    JarProcess.Result result = JarProcess.run(folder, "plan", "line.txt", "ring.json");
    assertThat(result.status()).isZero();
    assertThat(result.out())
        .matches(
            "\\{\"index\":0,\"type\":\"INTRODUCTION\",\"actor\":\"b\",\"peer\":\"[ac]\",\"subject\":\"[ac]\"}\n");
    assertThat(result.err()).contains("1 missing", "optimal");
  }

  @Test
  void saysHowToFixTooSmallHeap() throws Exception {
    Files.write(
        folder.resolve("large.txt"),
        TopologyFiles.write(Graphs.rings(50_000, 2, false, 1), Format.EDGELIST));
    Files.writeString(folder.resolve("chord.json"), "{\"shape\": \"chord\"}");
    assertThat(JarProcess.run(folder, List.of("-Xmx32m"), "plan", "large.txt", "chord.json"))
        .isEqualTo(
            new JarProcess.Result(
                1, "", "reweave: The heap cannot hold this. Give java more with -Xmx.\n"));
  }

  @Test
  void suggestsLabelsWhereOnlyTheyMatch() throws Exception {
    String graph =
        "graph [ node [ id %d label \"a\" ] node [ id %d label \"b\" ] edge [ source %1$d target"
            + " %2$d ] ]";
    Files.writeString(folder.resolve("old.gml"), graph.formatted(1, 2));
    Files.writeString(folder.resolve("new.gml"), graph.formatted(3, 4));
    assertThat(JarProcess.run(folder, "plan", "old.gml", "new.gml").err())
        .contains("pass --node-key label");
    assertThat(JarProcess.run(folder, "plan", "old.gml", "new.gml", "--node-key", "label").status())
        .isZero();
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void closedPipeIsNoErrorButFullDiskIs() throws Exception {
    Files.write(
        folder.resolve("large.txt"),
        TopologyFiles.write(Graphs.rings(300, 1, false, 1), Format.EDGELIST));
    Files.writeString(folder.resolve("chord.json"), "{\"shape\": \"chord\"}");
    assertThat(statusOfPlan("| head -n 1")).isZero();
    assertThat(statusOfPlan(">/dev/full")).isOne();
  }

  private int statusOfPlan(String redirection) throws Exception {
    return new ProcessBuilder(
            "bash",
            "-o",
            "pipefail",
            "-c",
            "\"$0\" -jar \"$1\" plan large.txt chord.json --strategy paper " + redirection,
            System.getProperty("java.home") + "/bin/java",
            AgentKind.FULL.jar.toString())
        .directory(folder.toFile())
        .redirectErrorStream(true)
        .redirectOutput(ProcessBuilder.Redirect.DISCARD)
        .start()
        .waitFor();
  }

  @Test
  void exitCodesTellRefusalFromWrongUsage() throws Exception {
    assertThat(JarProcess.run(folder, "plan", "absent.txt", "absent.txt"))
        .isEqualTo(new JarProcess.Result(1, "", "reweave: There is no file absent.txt.\n"));
    assertThat(JarProcess.run(folder, "plan", "one.txt").status()).isEqualTo(2);
    assertThat(JarProcess.run(folder, "plan", "--help").out()).contains("--max-degree");
  }
}
