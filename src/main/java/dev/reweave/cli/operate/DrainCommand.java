package dev.reweave.cli.operate;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.reweave.cli.support.Query;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;
import tools.jackson.databind.node.JsonNodeFactory;

/** An apply whose target is a drain. */
@Command(
    name = "drain",
    description =
        "Moves all links but one off a node, so that it can leave. Shows the change and asks"
            + " first.",
    exitCodeListHeading = "Exit codes:%n",
    exitCodeList = {"0:The plan has reached its end, or the barrier as asked", "1:Anything else"})
public final class DrainCommand extends OperatorCommand {
  @Parameters(index = "0", paramLabel = "OVERLAY", description = "The overlay's name.")
  private String overlay = "";

  @Parameters(index = "1", paramLabel = "NODE", description = "The node's name.")
  private String node = "";

  @Mixin private final PlanFlags plan = new PlanFlags();

  @Override
  int run(SupervisorApi api, Output out) throws IOException, InterruptedException {
    byte[] target =
        JsonNodeFactory.instance.objectNode().put("drain", node).toString().getBytes(UTF_8);
    return plan.planAndRun(
        new Query(),
        query -> api.send("POST", SupervisorApi.overlayPath(overlay) + "/plans" + query, target),
        api,
        out);
  }
}
