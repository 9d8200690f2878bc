package dev.reweave.supervisor;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.reweave.Api;
import dev.reweave.Graphs;
import dev.reweave.JarProcess;
import java.io.BufferedWriter;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SmallHeapIT {
  @Test
  void refusesWhatIsTooLargeAndLivesOn(@TempDir Path folder) throws IOException {
    try (JarProcess server =
        JarProcess.supervisor(folder, List.of("-Xmx256m", "-XX:+ExitOnOutOfMemoryError")).start()) {
      Api api = server.api;
      api.send("POST", "topologies/inspect", packed("", 300, line -> " ".repeat(1 << 20) + "\n"))
          .problem(413, "TOO_LARGE", "reweave.limits.body");
      api.send("POST", "topologies/inspect", packed("", 2_000_001, line -> "hub n" + line + "\n"))
          .problem(413, "TOO_LARGE", "");
      api.send("POST", "topologies/inspect", packed("", 8_000_001, line -> "a b\n"))
          .problem(413, "TOO_LARGE", "");
      api.send(
              "POST",
              "overlays/demo/plans",
              packed("{\"add\":[", 8_000_001, line -> "[\"n1\",\"n2\"],"))
          .problem(413, "TOO_LARGE", "");
      for (String start :
          List.of("", "\"", "{\"edges\":[[\"", "graph { \"", "graph [ label \"", "<graphml><!--")) {
        api.send("POST", "topologies/inspect", packed(start, 200, line -> "x".repeat(1 << 20)))
            .problem(413, "TOO_LARGE", "");
      }
      String overlay = api.create(Graphs.rings(60_000, 2, false, 1));
      api.post("overlays/" + overlay + "/plans", "{'shape':'mesh'}")
          .problem(413, "TOO_LARGE", "sparser");
      api.post("overlays/" + overlay + "/plans", "{'shape':'chord'}").problem(413, "TOO_LARGE", "");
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
