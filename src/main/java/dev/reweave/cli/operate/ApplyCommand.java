package dev.reweave.cli.operate;

import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** See the change, say yes, and watch it finish. */
@Command(
    name = "apply",
    description =
        "Plans the way to a target, shows the change, asks, and runs it. Ctrl-C pauses it.",
    exitCodeListHeading = "Exit codes:%n",
    exitCodeList = {"0:The plan has reached its end, or the barrier as asked", "1:Anything else"})
public final class ApplyCommand extends OperatorCommand {
  @Mixin private final PlanFlags plan = new PlanFlags();
  @Mixin private final TargetFlags target = new TargetFlags();

  @Override
  int run(SupervisorApi api, Output out) throws IOException, InterruptedException {
    target.read();
    PlanFlags.requireNoIntent(target.overlay(), api, out);
    return plan.planAndRun(target.query(), query -> target.post(api, "/plans", query), api, out);
  }
}
