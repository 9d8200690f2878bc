package dev.reweave.supervisor.links;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.reweave.Api;
import dev.reweave.Graphs;
import dev.reweave.InProcess;
import dev.reweave.agent.HostedNodes;
import dev.reweave.topology.Links;
import dev.reweave.topology.Topology;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Times the repair of dead links in an expander of 200 nodes, for docs/benchmarks.md. */
class LinkHealthBenchmark {
  private static final int GRACE_SECONDS = Integer.getInteger("grace", 10);

  @Test
  void replacesDeadLinks(@TempDir Path folder) throws Exception {
    String overlay = "overlays/" + HostedNodes.OVERLAY;
    try (InProcess supervisor = InProcess.supervisor(folder.resolve("data"))) {
      Api api = supervisor.api();
      try (HostedNodes nodes =
          new HostedNodes(
              folder,
              Graphs.rings(200, 2, false, 0),
              api.get("supervisor").json(200).get("publicKey").asString(),
              (one, other) -> Duration.ofMillis(20),
              Map.of("reweave.node.check-interval", "2s"))) {
        api.send("POST", "registrations", Api.JSON.writeValueAsBytes(nodes.registration()))
            .json(201);
        await()
            .atMost(Duration.ofMinutes(3))
            .until(() -> api.get(overlay).json(200).get("nodeCount").asInt() == 200);
        api.put(overlay + "/intent?graceSeconds=" + GRACE_SECONDS, "{'shape':'expander'}")
            .json(200);
        Random random = new Random(1);
        for (int death = 0; death < 8; death++) {
          await()
              .atMost(Duration.ofMinutes(3))
              .until(() -> api.get(overlay + "/intent").text().contains("SATISFIED"));
          Thread.sleep(random.nextInt(10_000));
          Topology before = nodes.topology();
          long link = before.links()[random.nextInt(before.linkCount())];
          long start = System.nanoTime();
          nodes.dead.add(
              Set.of(before.names().name(Links.tail(link)), before.names().name(Links.head(link))));
          await()
              .atMost(Duration.ofMinutes(3))
              .until(
                  () ->
                      nodes.topology().count(Links.tail(link), Links.head(link)) == 0
                          && api.get(overlay + "/intent").text().contains("SATISFIED"));
          Topology after = nodes.topology();
          assertThat(after.degrees()).containsOnly(4);
          System.out.printf(
              Locale.ROOT,
              "grace %d s: %.1f s, %d links changed%n",
              GRACE_SECONDS,
              (System.nanoTime() - start) / 1e9,
              after.minus(before).length + before.minus(after).length);
        }
      }
    }
  }
}
