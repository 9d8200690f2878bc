package dev.reweave.agent;

import dev.reweave.AgentFleet;
import dev.reweave.Graphs;
import dev.reweave.JarProcess;
import dev.reweave.topology.Topology;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Times 16 agent processes on loopback, for docs/benchmarks.md. */
class AgentsBenchmark {
  private static final int BATCHES = Integer.getInteger("batches", 4);
  private static final int PLANS_PER_BATCH = 30;

  @Test
  void rewiresSixteenAgents(@TempDir Path folder) throws Exception {
    try (JarProcess supervisor = JarProcess.supervisor(folder).start();
        AgentFleet fleet =
            new AgentFleet(folder, supervisor.api, "bench", Graphs.rings(16, 2, false, 0))) {
      fleet.start();
      for (int batch = 0; batch < BATCHES; batch++) {
        runBatch(supervisor, fleet, batch * PLANS_PER_BATCH);
      }
      for (JarProcess agent : fleet.agents.values()) {
        Files.readAllLines(Path.of("/proc/" + agent.pid() + "/status")).stream()
            .filter(line -> line.startsWith("VmHWM"))
            .forEach(line -> System.out.print(line.replaceAll("\\s+", " ") + "; "));
      }
    }
  }

  private static void runBatch(JarProcess supervisor, AgentFleet fleet, int firstPlan) {
    long steps = 0;
    long nanos = 0;
    long agentMillis = 0;
    long supervisorMillis = 0;
    for (int seed = firstPlan; seed < firstPlan + PLANS_PER_BATCH; seed++) {
      Topology target = Graphs.connected(new Random(seed), 16, 100, false);
      String plan = supervisor.api.plan("bench", target, "");
      agentMillis -= cpuMillisOf(fleet.agents.values());
      supervisorMillis -= cpuMillisOf(List.of(supervisor));
      nanos -= System.nanoTime();
      supervisor.api.post(plan + "/execute").json(202);
      steps += supervisor.api.awaitState(plan, "COMPLETED").get("length").asInt();
      nanos += System.nanoTime();
      agentMillis += cpuMillisOf(fleet.agents.values());
      supervisorMillis += cpuMillisOf(List.of(supervisor));
      fleet.assertHolds(target);
    }
    System.out.printf(
        Locale.ROOT,
        "| %d to %d | %d steps | %.0f a second | agents %.1f ms | supervisor %.1f ms |%n",
        firstPlan + 1,
        firstPlan + PLANS_PER_BATCH,
        steps,
        steps * 1e9 / nanos,
        (double) agentMillis / steps,
        (double) supervisorMillis / steps);
  }

  private static long cpuMillisOf(Collection<JarProcess> processes) {
    return processes.stream().mapToLong(process -> process.cpuTime().toMillis()).sum();
  }
}
