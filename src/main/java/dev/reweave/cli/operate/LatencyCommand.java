package dev.reweave.cli.operate;

import dev.reweave.host.ShellWords;
import java.io.IOException;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** How fast an overlay is. */
@Command(
    name = "latency",
    description = "Shows the mean round trip beside a full mesh's, and the slowest pairs.")
public final class LatencyCommand extends OperatorCommand {
  @Parameters(index = "0", paramLabel = "OVERLAY", description = "The overlay's name.")
  private String overlay = "";

  @Override
  int run(SupervisorApi api, Output out) throws IOException {
    Answers.Latency latency =
        api.get(SupervisorApi.overlayPath(overlay) + "/latency", Answers.Latency.class);
    out.result(latency.json(), () -> print(latency, out));
    return 0;
  }

  private void print(Answers.Latency latency, Output out) {
    Double mean = latency.meanMillis();
    Double fullMesh = latency.fullMeshMillis();
    out.line(
        mean == null
            ? "The mean round trip is unknown, since links with known round trips do not join all"
                + " nodes."
            : "The mean round trip is "
                + (latency.exact() ? "" : "about ")
                + Output.millis(mean)
                + ".");
    if (fullMesh != null && mean != null) {
      out.line(
          "A full mesh would have "
              + Output.millis(fullMesh)
              + (latency.unknownPairs() > 0 ? ", by the known pairs." : "."));
    }
    if (latency.unknownPairs() > 0) {
      out.line(
          "The round trip is unknown for "
              + Output.count(latency.unknownPairs(), "pair")
              + ". Agents measure them with reweave.node.measure=true. To upload them: "
              + out.command("round-trips", "import", overlay, "FILE"));
    }
    if (!latency.worstPairs().isEmpty()) {
      out.line("The slowest pairs:");
      out.table(
          List.of("FROM", "TO", "ROUND TRIP"),
          latency.worstPairs().stream()
              .map(
                  pair ->
                      List.of(
                          ShellWords.word(pair.source()),
                          ShellWords.word(pair.target()),
                          Output.millis(pair.millis()))));
    }
  }
}
