package dev.reweave.supervisor;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.reweave.Api;
import dev.reweave.Graphs;
import dev.reweave.JarProcess;
import dev.reweave.TopologyFiles;
import dev.reweave.format.text.Format;
import java.io.BufferedWriter;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class SmallHeapIT {
  private static final int CLIENTS = 12;
  private static final List<String> SMALL =
      List.of(
          "-Xmx160m", "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-XX:+ExitOnOutOfMemoryError");

  @Test
  void refusesWhatIsTooLargeAndLivesOn(@TempDir Path folder) throws IOException {
    try (JarProcess server =
        JarProcess.supervisor(folder, List.of("-Xmx256m", "-XX:+ExitOnOutOfMemoryError")).start()) {
      Api api = server.api;
      api.send("POST", "topologies/inspect", packed("", 600, line -> " ".repeat(1 << 19) + "\n"))
          .problem(413, "TOO_LARGE", "reweave.limits.body");
      api.send("POST", "topologies/inspect", packed("", 2_000_001, line -> "hub n" + line + "\n"))
          .problem(413, "TOO_LARGE", "MiB that the supervisor's heap has");
      api.send("POST", "topologies/inspect", packed("", 8_000_001, line -> "a b\n"))
          .problem(413, "TOO_LARGE", "MiB that the supervisor's heap has");
      api.send(
              "POST",
              "overlays/demo/plans",
              packed("{\"add\":[", 8_000_001, line -> "[\"n1\",\"n2\"],"))
          .problem(413, "TOO_LARGE", "MiB that the supervisor's heap has");
      for (String start :
          List.of("", "\"", "{\"edges\":[[\"", "graph { \"", "graph [ label \"", "<graphml><!--")) {
        api.send("POST", "topologies/inspect", packed(start, 200, line -> "x".repeat(1 << 20)))
            .problem(413, "TOO_LARGE", "");
      }
      String overlay = api.create(Graphs.rings(60_000, 2, false, 1));
      api.post("overlays/" + overlay + "/plans", "{'shape':'mesh'}")
          .problem(413, "TOO_LARGE", "sparser");
      api.post("overlays/" + overlay + "/plans", "{'shape':'chord'}")
          .problem(413, "TOO_LARGE", "heap");
      // The same target fits as a short plan, below.
      api.post(
              "overlays/" + overlay + "/plans?strategy=live&waitSeconds=60",
              "{'shape':'expander','degree':8}")
          .problem(413, "TOO_LARGE", "MiB that the supervisor's heap has");
      // Together these would not fit, so one waits for the other.
      Stream.of("tree", "expander")
          .map(
              shape ->
                  api.post(
                          "overlays/" + overlay + "/plans?waitSeconds=0",
                          "{'shape':'" + shape + "','degree':8}")
                      .json(202)
                      .get("id")
                      .asString())
          .toList()
          .forEach(id -> api.awaitState("plans/" + id, "READY"));
    }
  }

  /** Each fits alone. Together they would take several times the heap, which ends the process. */
  @Test
  void largeWorkAtOnceWaitsOrIsRefusedAndAllThatWasAcceptedEnds(@TempDir Path folder)
      throws Exception {
    ExecutorService clients = Executors.newFixedThreadPool(CLIENTS);
    try (JarProcess server = JarProcess.supervisor(folder, SMALL).start()) {
      Api api = server.api;
      byte[] upload = TopologyFiles.write(Graphs.rings(40_000, 2, false, 1), Format.EDGELIST);
      List<Future<?>> journeys = new ArrayList<>();
      for (int client = 0; client < CLIENTS; client++) {
        String name = "o" + client;
        journeys.add(
            clients.submit(
                () -> {
                  untilNotBusy(() -> api.send("POST", "overlays?name=" + name, upload)).json(201);
                  String plan =
                      "plans/"
                          + untilNotBusy(
                                  () ->
                                      api.post(
                                          "overlays/"
                                              + name
                                              + "/plans?waitSeconds=0&strategy=paper&execute=true",
                                          "{'shape':'ring'}"))
                              .json(202)
                              .get("id")
                              .asString();
                  api.awaitState(plan, "COMPLETED");
                  assertThat(
                          untilNotBusy(() -> api.get(plan + "/topology?format=edgelist"))
                              .text()
                              .lines())
                      .hasSize(40_000);
                  assertThat(api.get("overlays/" + name).json(200).get("edgeCount").asInt())
                      .isEqualTo(40_000);
                }));
      }
      for (Future<?> journey : journeys) {
        journey.get();
      }
      assertThat(server.log()).doesNotContain("OutOfMemoryError");
    } finally {
      clients.shutdownNow();
    }
  }

  @Test
  void throttledPlanLetsOthersHaveTheHeap(@TempDir Path folder) {
    try (JarProcess server = JarProcess.supervisor(folder, SMALL).start()) {
      Api api = server.api;
      String slow = api.create(Graphs.rings(45_000, 2, false, 1));
      String other = api.create(Graphs.rings(75_000, 1, false, 1));
      String running =
          "plans/"
              + api.post(
                      "overlays/"
                          + slow
                          + "/plans?waitSeconds=120&strategy=paper&execute=true&stepsPerSecond=0.01",
                      "{'add':[['n1','n2']]}")
                  .json(201)
                  .get("id")
                  .asString();
      api.awaitApplied(running, 1);
      untilNotBusy(
              () ->
                  api.post(
                      "overlays/" + other + "/plans?waitSeconds=60&strategy=paper",
                      "{'add':[['n1','n2']]}"))
          .json(201);
      api.post(running + "/execute?stepsPerSecond=1000").json(202);
      api.awaitState(running, "COMPLETED");
    }
  }

  @Test
  void tableOfManyNamesTakesMemoryOnlyForItsPairs(@TempDir Path folder) throws IOException {
    try (JarProcess server = JarProcess.supervisor(folder, SMALL).start()) {
      server
          .api
          .send(
              "PUT",
              "overlays/demo/round-trips",
              packed("", 4999, line -> "n" + line + ",n" + (line + 1) + ",5\n"))
          .json(200);
      IntStream.range(0, CLIENTS)
          .mapToObj(
              client ->
                  CompletableFuture.runAsync(
                      () ->
                          server
                              .api
                              .get("overlays/demo/" + (client % 2 == 0 ? "latency" : "round-trips"))
                              .json(200),
                      task -> new Thread(task).start()))
          .toList()
          .forEach(CompletableFuture::join);
      assertThat(server.log()).doesNotContain("OutOfMemoryError");
    }
  }

  private static Api.Reply untilNotBusy(Callable<Api.Reply> request) {
    return await()
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(500))
        .atMost(Duration.ofMinutes(3))
        .until(request, reply -> reply.status() != 429);
  }

  private static byte[] packed(String start, int lines, IntFunction<String> line)
      throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (Writer out =
        new BufferedWriter(new OutputStreamWriter(new GZIPOutputStream(bytes), UTF_8))) {
      out.write(start);
      for (int at = 0; at < lines; at++) {
        out.write(line.apply(at));
      }
    }
    return bytes.toByteArray();
  }
}
