package dev.reweave.cli.operate;

import dev.reweave.cli.support.ReadFlags;
import java.io.IOException;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** Brings a file in as an EMBEDDED overlay. */
@Command(
    name = "import",
    description =
        "Creates an overlay from a topology file. Its nodes are simulated in the" + " supervisor.")
public final class ImportCommand extends OperatorCommand {
  @Parameters(index = "0", paramLabel = "OVERLAY", description = "A name for the new overlay.")
  private String overlay = "";

  @Parameters(
      index = "1",
      paramLabel = "FILE",
      description = "A topology in any format, or - for standard input.")
  private Path file = Path.of("");

  @Mixin private final ReadFlags reading = new ReadFlags();

  @Override
  int run(SupervisorApi api, Output out) throws IOException {
    String path = "/overlays" + reading.toQuery().with("name", overlay);
    Answers.Overlay created =
        SupervisorApi.read(
            api.send("POST", path, InputFile.read(file.toString())), Answers.Overlay.class);
    out.result(
        created.json(),
        () -> {
          out.line(
              "Created '%s' with %s and %s."
                  .formatted(
                      overlay,
                      Output.count(created.nodeCount(), "node"),
                      Output.count(created.edgeCount(), "link")));
          out.warnings(created.warnings());
        });
    return 0;
  }
}
