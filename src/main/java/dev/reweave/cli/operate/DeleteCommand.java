package dev.reweave.cli.operate;

import dev.reweave.cli.support.Query;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** Has the supervisor forget an overlay. */
@Command(
    name = "delete",
    description =
        "Has the supervisor forget an overlay, with all that it stores of it. Agents keep running.")
public final class DeleteCommand extends OperatorCommand {
  @Parameters(index = "0", paramLabel = "OVERLAY", description = "The overlay's name.")
  private String overlay = "";

  @Mixin private final Consent consent = new Consent();

  @Override
  int run(SupervisorApi api, Output out) throws IOException {
    String path = SupervisorApi.overlayPath(overlay);
    Answers.Inventory stored = api.get(path + "/inventory", Answers.Inventory.class);
    Answers.Overlay found = api.overlay(overlay);
    out.note(
        "'%s' has %s, %s, %s, %s and the uploaded round trips of %s. All of that goes, and so do its measured round trips."
            .formatted(
                overlay,
                Output.count(stored.nodeCount(), "node"),
                Output.count(stored.plans(), "plan"),
                stored.intent() ? "an intent" : "no intent",
                Output.count(stored.forbiddenPairs(), "forbidden link"),
                Output.count(stored.uploadedRoundTrips(), "pair")));
    out.note(
        found.hasAgents()
            ? "Its agents will go on running, keep their links and still obey this supervisor's"
                + " key."
            : "Its topology exists only in the supervisor. To keep a copy: "
                + out.command("export", overlay));
    consent.require("Delete '" + overlay + "'?");
    api.send("DELETE", path + new Query().with("inventory", stored.digest()), new byte[0]);
    out.result(found.json(), () -> out.line("Deleted '" + overlay + "'."));
    return 0;
  }
}
