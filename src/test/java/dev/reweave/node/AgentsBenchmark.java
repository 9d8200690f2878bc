package dev.reweave.node;

import dev.reweave.AgentFleet;
import dev.reweave.Graphs;
import dev.reweave.JarProcess;
import dev.reweave.topology.Topology;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Times 16 agent processes on loopback, for docs/benchmarks.md. */
class AgentsBenchmark {
  @Test
  void rewiresSixteenAgents(@TempDir Path folder) throws Exception {
    try (JarProcess supervisor = JarProcess.supervisor(folder).start();
        AgentFleet fleet =
            new AgentFleet(folder, supervisor.api, "bench", Graphs.rings(16, 2, false, 0))) {
      fleet.start();
      for (int batch = 0; batch < 4; batch++) {
        long steps = 0;
        long nanos = 0;
        for (int round = 0; round < 10; round++) {
          Topology target = Graphs.connected(new Random(10 * batch + round), 16, 100, false);
          String plan = supervisor.api.plan("bench", target, "");
          long started = System.nanoTime();
          supervisor.api.post(plan + "/execute").json(202);
          steps += supervisor.api.awaitState(plan, "COMPLETED").get("length").asInt();
          nanos += System.nanoTime() - started;
          fleet.assertHolds(target);
        }
        System.out.printf(
            Locale.ROOT,
            "| 16 agents, plans %d to %d | %d steps | %.0f a second |%n",
            10 * batch + 1,
            10 * batch + 10,
            steps,
            steps * 1e9 / nanos);
      }
      for (JarProcess agent : fleet.agents.values()) {
        Files.readAllLines(Path.of("/proc/" + agent.pid() + "/status")).stream()
            .filter(line -> line.startsWith("VmHWM"))
            .forEach(line -> System.out.print(line.replaceAll("\\s+", " ") + "; "));
      }
    }
  }
}
