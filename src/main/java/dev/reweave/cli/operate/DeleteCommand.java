package dev.reweave.cli.operate;

import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** Has the supervisor forget an overlay. */
@Command(
    name = "delete",
    description =
        "Has the supervisor forget an overlay, with its plans and intent. Agents keep running.")
public final class DeleteCommand extends OperatorCommand {
  @Parameters(index = "0", paramLabel = "OVERLAY", description = "The overlay's name.")
  private String overlay = "";

  @Mixin private final Consent consent = new Consent();

  @Override
  int run(SupervisorApi api, Output out) throws IOException {
    Answers.Overlay found = api.overlay(overlay);
    out.note(
        found.hasAgents()
            ? "Its agents will go on running, keep their links and still obey this supervisor's"
                + " key."
            : "Its topology exists only in the supervisor. To keep a copy: "
                + out.command("export", overlay));
    consent.require("Delete '" + overlay + "' with its plans and intent?");
    api.send("DELETE", SupervisorApi.overlayPath(overlay), new byte[0]);
    out.result(found.json(), () -> out.line("Deleted '" + overlay + "'."));
    return 0;
  }
}
