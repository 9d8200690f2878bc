package dev.reweave.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reweave.JarProcess;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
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
  void exitCodesTellRefusalFromWrongUsage() throws Exception {
    assertThat(JarProcess.run(folder, "plan", "absent.txt", "absent.txt"))
        .isEqualTo(new JarProcess.Result(1, "", "reweave: There is no file absent.txt.\n"));
    assertThat(JarProcess.run(folder, "plan", "one.txt").status()).isEqualTo(2);
    assertThat(JarProcess.run(folder, "plan", "--help").out()).contains("--max-degree");
  }
}
