package dev.reweave.supervisor;

import dev.reweave.Api;
import dev.reweave.Graphs;
import dev.reweave.JarProcess;
import dev.reweave.TopologyFiles;
import dev.reweave.format.text.Format;
import dev.reweave.topology.Topology;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** Times the built jar over HTTP, for docs/benchmarks.md. */
class SupervisorBenchmark {
  @Test
  void plansAndRunsLargeOverlays(@TempDir Path folder) {
    try (JarProcess server = JarProcess.supervisor(folder, List.of("-Xmx4g")).start()) {
      System.out.println(
          "| Strategy | Nodes | Steps | Rounds | Request to stored plan, s | Slowest read"
              + " meanwhile, ms | Steps run a second |\n"
              + "|---|--:|--:|--:|--:|--:|--:|");
      for (int size : new int[] {10_000, 100_000, 1_000_000}) {
        measure(server.api, size, "best");
      }
      measure(server.api, 100_000, "live");
      measureChurn(server.api);
    }
  }

  @Test
  @EnabledIfSystemProperty(named = "liveMillion", matches = "true")
  void plansLiveForMillionNodes(@TempDir Path folder) {
    try (JarProcess server = JarProcess.supervisor(folder, List.of("-Xmx8g")).start()) {
      measure(server.api, 1_000_000, "live");
    }
  }

  private static void measure(Api api, int size, String strategy) {
    String overlay = api.create(Graphs.rings(size, 2, false, 1));
    byte[] target = TopologyFiles.write(Graphs.rings(size, 2, false, 2), Format.JSON);
    long started = System.nanoTime();
    String plan =
        "plans/"
            + api.send(
                    "POST",
                    "overlays/" + overlay + "/plans?waitSeconds=0&strategy=" + strategy,
                    target)
                .json(202)
                .get("id")
                .asString();
    double slowestRead = 0;
    for (boolean planning = true; planning; LockSupport.parkNanos(50_000_000)) {
      long asked = System.nanoTime();
      planning = api.get(plan).json(200).get("state").asString().equals("PLANNING");
      slowestRead = Math.max(slowestRead, secondsSince(asked));
    }
    double planned = secondsSince(started);
    started = System.nanoTime();
    api.post(plan + "/execute").json(202);
    JsonNode done = api.awaitState(plan, "COMPLETED");
    int steps = done.get("length").asInt();
    System.out.printf(
        Locale.ROOT,
        "| `%s` | %,d | %,d | %,d | %.1f | %.0f | %,.0f |%n",
        strategy,
        size,
        steps,
        done.get("rounds").asInt(),
        planned,
        1000 * slowestRead,
        steps / secondsSince(started));
  }

  private static void measureChurn(Api api) {
    Topology source = Graphs.rings(3000, 2, false, 1);
    String overlay = api.create(source);
    Topology target = Graphs.churned(new Random(1), source, 30);
    double[] seconds = new double[41];
    for (int run = 0; run < seconds.length; run++) {
      long started = System.nanoTime();
      api.plan(overlay, target, "");
      seconds[run] = secondsSince(started);
    }
    Arrays.sort(seconds);
    System.out.printf(
        "30 changes on 3,000 nodes, median: %.0f ms%n", 1000 * seconds[seconds.length / 2]);
  }

  private static double secondsSince(long nanos) {
    return (System.nanoTime() - nanos) / 1e9;
  }
}
