package dev.reweave.cli.operate;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.reweave.format.latency.RoundTripWriter;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;
import tools.jackson.databind.node.JsonNodeFactory;

/** The round trips between pairs of nodes, as files. */
@Command(
    name = "round-trips",
    description = "Imports, exports or clears the round trips between pairs of nodes.",
    exitCodeOnInvalidInput = 1,
    subcommands = {
      RoundTripsCommand.Import.class,
      RoundTripsCommand.Export.class,
      RoundTripsCommand.Clear.class
    })
public final class RoundTripsCommand {
  private RoundTripsCommand() {}

  private abstract static class OnRoundTrips extends OperatorCommand {
    @Parameters(index = "0", paramLabel = "OVERLAY", description = "The overlay's name.")
    private String overlay = "";

    String path() {
      return SupervisorApi.overlayPath(overlay) + "/round-trips";
    }
  }

  @Command(name = "import", description = "Replaces the uploaded round trips by those of a file.")
  static final class Import extends OnRoundTrips {
    @Parameters(
        index = "1",
        paramLabel = "FILE",
        description =
            "Milliseconds as a matrix with names or as rows of a,b,12.5; or - for standard input.")
    private Path file = Path.of("");

    @Override
    int run(SupervisorApi api, Output out) throws IOException {
      Answers.Upload stored =
          SupervisorApi.read(
              api.send("PUT", path(), InputFile.read(file.toString())), Answers.Upload.class);
      out.result(
          stored.json(),
          () -> {
            out.line("Stored the round trips of " + Output.count(stored.pairCount(), "pair") + ".");
            out.warnings(stored.warnings());
          });
      return 0;
    }
  }

  @Command(
      name = "export",
      description = "Prints the uploaded and the measured round trips as CSV.")
  static final class Export extends OnRoundTrips {
    @Override
    int run(SupervisorApi api, Output out) throws IOException {
      List<Answers.RoundTrip> all = api.all(path(), Answers.RoundTrip.class);
      out.result(
          JsonNodeFactory.instance
              .arrayNode()
              .addAll(all.stream().map(Answers.RoundTrip::json).toList()),
          () ->
              Stream.concat(
                      Stream.of(RoundTripWriter.HEADER),
                      all.stream()
                          .map(
                              pair ->
                                  RoundTripWriter.row(pair.source(), pair.target(), pair.millis())))
                  .forEach(row -> System.out.writeBytes(row.getBytes(UTF_8))));
      return 0;
    }
  }

  @Command(
      name = "clear",
      description = "Deletes the uploaded round trips. The measured ones stay.")
  static final class Clear extends OnRoundTrips {
    @Override
    int run(SupervisorApi api, Output out) throws IOException {
      api.send("DELETE", path(), new byte[0]);
      out.result(
          JsonNodeFactory.instance.objectNode(),
          () -> out.line("The uploaded round trips are deleted."));
      return 0;
    }
  }
}
