package dev.reweave.supervisor;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reweave.Api;
import dev.reweave.Graphs;
import dev.reweave.JarProcess;
import dev.reweave.topology.Topology;
import java.nio.file.Path;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class CrashIT {
  @Test
  void finishesPlanningAndRunningAfterKills(@TempDir Path folder) {
    Random random = new Random(1);
    Topology target = Graphs.connected(random, 5000, 5000, true);
    try (JarProcess server = JarProcess.supervisor(folder).start()) {
      Api api = server.api;
      String overlay = api.create(Graphs.connected(random, 5000, 5000, true));
      String plan =
          "plans/"
              + api.post(
                      "overlays/"
                          + overlay
                          + "/plans?waitSeconds=0&execute=true&stepsPerSecond=2000",
                      target)
                  .json(202)
                  .get("id")
                  .asString();
      server.kill();
      server.start();
      api.awaitApplied(plan, 1000);
      int reported = api.applied(plan);
      server.kill();
      server.start();
      assertThat(api.applied(plan)).isGreaterThanOrEqualTo(reported);
      assertThat(Graphs.isConnected(api.topology(overlay))).isTrue();
      api.post(plan + "/execute?stepsPerSecond=1000000").json(202);
      api.awaitState(plan, "COMPLETED");
      assertThat(api.topology(overlay)).isEqualTo(target);
    }
  }
}
