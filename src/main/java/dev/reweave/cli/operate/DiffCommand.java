package dev.reweave.cli.operate;

import dev.reweave.cli.support.Query;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** The change alone. */
@Command(
    name = "diff",
    description = "Lists the links that a target would add and remove. Stores nothing.",
    exitCodeListHeading = "Exit codes:%n",
    exitCodeList = {"0:There is no difference", "1:An error", "2:There is a difference"})
public final class DiffCommand extends OperatorCommand {
  @Mixin private final LimitFlags limits = new LimitFlags();
  @Mixin private final TargetFlags target = new TargetFlags();

  @Override
  int run(SupervisorApi api, Output out) throws IOException {
    Query query = limits.addedTo(target.query()).with("limit", Integer.MAX_VALUE);
    Answers.Diff diff = SupervisorApi.read(target.post(api, "/diff", query), Answers.Diff.class);
    out.result(
        diff.json(),
        () -> {
          PlanText.printChanges(diff.items(), out);
          out.note(PlanText.difference(diff.missing(), diff.excess(), diff.deferred()));
          PlanText.latency(diff.latency()).ifPresent(out::note);
          out.warnings(diff.warnings());
        });
    return diff.total() == 0 ? 0 : NOTEWORTHY;
  }
}
