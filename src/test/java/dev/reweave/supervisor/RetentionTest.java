package dev.reweave.supervisor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.reweave.Api;
import dev.reweave.Graphs;
import dev.reweave.InProcess;
import dev.reweave.TopologyFiles;
import dev.reweave.topology.Topology;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RetentionTest {
  @Test
  @Tag("slow")
  void smallPlansShareOneBaseWhichGoesWithTheLastOfThem(@TempDir Path folder) {
    Random random = new Random(1);
    Map<String, List<Topology>> ends = new HashMap<>();
    try (InProcess server = InProcess.supervisor(folder)) {
      Api api = server.api();
      Topology source = Graphs.rings(1000, 2, false, 1);
      String overlay = api.create(source);
      for (int round = 0; round < 45; round++) {
        Topology target = Graphs.churned(random, source, 2);
        String plan = api.plan(overlay, target, "execute=true&strategy=paper");
        api.awaitState(plan, "COMPLETED");
        ends.put(plan, List.of(source, target));
        source = target;
      }
      ends.forEach(
          (plan, both) ->
              assertThat(
                      Stream.of("source", "target")
                          .map(
                              side ->
                                  TopologyFiles.read(
                                          api.get(plan + "/topology?side=" + side).text())
                                      .topology()))
                  .isEqualTo(both));
      assertThat(count(folder, "plan_bases")).isEqualTo(1);
    }
    try (InProcess server =
        InProcess.supervisor(
            folder, "--reweave.retention.keep=1ms", "--reweave.retention.interval=1h")) {
      await().atMost(Duration.ofMinutes(1)).until(() -> count(folder, "plan_bases") == 0);
      ends.keySet().forEach(plan -> server.api().get(plan).problem(404, "NOT_FOUND", "plan"));
      assertThat(count(folder, "plan_changes")).isZero();
    }
  }

  private static int count(Path folder, String table) {
    return InProcess.databaseIn(folder)
        .sql("SELECT count(*) FROM " + table)
        .query(Integer.class)
        .single();
  }

  @Test
  void finishedPlansExpireAndOpenOnesStay(@TempDir Path folder) {
    try (InProcess server =
        InProcess.supervisor(
            folder, "--reweave.retention.keep=1ms", "--reweave.retention.interval=50ms")) {
      Api api = server.api();
      String open = api.plan("demo", api.topology("demo"), "");
      String finished = api.plan("demo", api.topology("demo"), "");
      api.post(finished + "/cancel").json(200);
      await().atMost(Duration.ofMinutes(1)).until(() -> api.get(finished).status() == 404);
      api.awaitState(open, "READY");
    }
  }
}
