package dev.reweave.cli.operate;

import dev.reweave.cli.support.Terminal;
import dev.reweave.format.text.Format;
import dev.reweave.refusal.Refusal;
import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Writes an overlay out as a file. */
@Command(name = "export", description = "Prints an overlay's topology.")
public final class ExportCommand extends OperatorCommand {
  @Parameters(index = "0", paramLabel = "OVERLAY", description = "The overlay's name.")
  private String overlay = "";

  @Option(
      names = "--format",
      paramLabel = "NAME",
      description = "One of ${COMPLETION-CANDIDATES}; JSON by default.")
  private Format format = Format.JSON;

  @Override
  int run(SupervisorApi api, Output out) throws IOException {
    if (out.json() && !format.mediaType().equals("application/json")) {
      throw Refusal.invalid("--format " + format + " is not JSON. Leave --json out.");
    }
    try (InputStream topology =
        api.download(SupervisorApi.overlayPath(overlay) + "/topology?format=" + format, Map.of())) {
      topology.transferTo(System.out);
    }
    if (format.mediaType().equals("application/json")) {
      // The other formats end their last line themselves.
      System.out.println();
    }
    Terminal.requireAllWritten();
    return 0;
  }
}
