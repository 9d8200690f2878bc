package dev.reweave.cli.operate;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.reweave.cli.support.Query;
import dev.reweave.cli.support.Terminal;
import dev.reweave.format.latency.RoundTripWriter;
import dev.reweave.http.spring.Page;
import dev.reweave.supervisor.overlay.ReadParameters;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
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

    @Option(names = "--charset", paramLabel = "NAME", description = ReadParameters.CHARSET)
    private @Nullable String charset;

    @Override
    int run(SupervisorApi api, Output out) throws IOException {
      Answers.Upload stored =
          SupervisorApi.read(
              api.send(
                  "PUT",
                  path() + new Query().with("charset", charset),
                  InputFile.read(file.toString())),
              Answers.Upload.class);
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
      description = "Prints the uploaded round trips as CSV, which import reads again.")
  static final class Export extends OnRoundTrips {
    @Option(
        names = "--measured",
        description =
            "Prints the measured ones instead. Importing those would keep them from being updated.")
    private boolean measured;

    /**
     * It prints page by page, since a table may have millions of pairs. JSON names each pair's
     * origin, and so has both kinds.
     */
    @Override
    int run(SupervisorApi api, Output out) throws IOException {
      Query query =
          new Query().with("origin", measured ? "MEASURED" : out.json() ? null : "UPLOADED");
      int printed = 0;
      Answers.Page<Answers.RoundTrip> page;
      do {
        page =
            api.page(
                path(),
                query.with("offset", printed).with("limit", Page.MAX_LIMIT),
                Answers.RoundTrip.class);
        StringBuilder text =
            new StringBuilder(printed > 0 ? "" : out.json() ? "[" : RoundTripWriter.HEADER);
        for (Answers.RoundTrip pair : page.items()) {
          text.append(
              out.json()
                  ? (printed > 0 ? ",\n" : "\n") + pair.json()
                  : RoundTripWriter.row(pair.source(), pair.target(), pair.millis()));
          printed++;
        }
        System.out.writeBytes(text.toString().getBytes(UTF_8));
        Terminal.requireAllWritten();
      } while (page.items().size() == Page.MAX_LIMIT);
      if (out.json()) {
        System.out.println("\n]");
      } else if (!measured
          && api.page(
                      path(),
                      new Query().with("origin", "MEASURED").with("limit", 1),
                      Answers.RoundTrip.class)
                  .total()
              > 0) {
        out.note("The measured round trips are left out. --measured prints them.");
      }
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
