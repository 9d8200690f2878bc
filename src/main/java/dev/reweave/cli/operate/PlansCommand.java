package dev.reweave.cli.operate;

import dev.reweave.cli.support.Query;
import dev.reweave.cli.support.Terminal.Colour;
import dev.reweave.refusal.ParameterNames;
import dev.reweave.refusal.Refusal;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** An overlay's plans. None needs its id, unless it is an older one. */
@Command(
    name = "plans",
    description = "Lists, follows, pauses and reverts the plans that a supervisor has stored.",
    exitCodeOnInvalidInput = 1,
    subcommands = {
      PlansCommand.ListPlans.class,
      PlansCommand.Show.class,
      PlansCommand.Follow.class,
      PlansCommand.Pause.class,
      PlansCommand.Resume.class,
      PlansCommand.Cancel.class,
      PlansCommand.Revert.class
    })
public final class PlansCommand {
  private PlansCommand() {}

  @Command(name = "list", description = "Lists the plans, newest first.")
  static final class ListPlans extends OperatorCommand {
    @Parameters(index = "0", paramLabel = "OVERLAY", description = "The overlay's name.")
    private String overlay = "";

    @Option(
        names = "--limit",
        paramLabel = "N",
        description = "The most plans; ${DEFAULT-VALUE} by default.")
    private int limit = 20;

    @Override
    int run(SupervisorApi api, Output out) throws IOException {
      Answers.Page<Answers.Plan> page =
          api.page(
              SupervisorApi.overlayPath(overlay) + "/plans",
              new Query().with("limit", limit),
              Answers.Plan.class);
      out.result(
          page.json(),
          () -> {
            out.table(
                List.of("PLAN", "MADE", "STATE", "APPLIED", "TARGET"),
                page.items().stream()
                    .map(
                        plan ->
                            List.of(
                                plan.shortId(),
                                Output.toSecond(plan.createdAt()),
                                plan.state(),
                                PlanText.progress(plan),
                                PlanText.target(plan))));
            int older = page.total() - page.items().size();
            if (older > 0) {
              out.note("Raise --limit for " + Output.count(older, "older plan") + ".");
            }
          });
      return 0;
    }
  }

  private abstract static class OnPlan extends OperatorCommand {
    @Parameters(index = "0", paramLabel = "OVERLAY", description = "The overlay's name.")
    private String overlay = "";

    @Parameters(
        index = "1",
        arity = "0..1",
        paramLabel = "PLAN",
        description =
            "The start of its id. By default the plan that runs, or else is paused, or else the"
                + " newest.")
    @Nullable String id;

    abstract int run(Answers.Plan plan, SupervisorApi api, Output out)
        throws IOException, InterruptedException;

    @Override
    final int run(SupervisorApi api, Output out) throws IOException, InterruptedException {
      return run(api.plan(overlay, id, this::prefers), api, out);
    }

    boolean prefers(Answers.Plan plan) {
      return true;
    }

    /** Agents first settle the steps in flight. */
    static Answers.Plan stop(String action, Answers.Plan plan, SupervisorApi api, Output out)
        throws IOException, InterruptedException {
      return new PlanFollower(api.steer(plan, action), api, out).follow();
    }

    static int print(Answers.Plan plan, Output out) {
      out.result(plan.json(), () -> out.line(PlanText.headline(plan)));
      return 0;
    }
  }

  @Command(name = "show", description = "Shows a plan with all its changed links.")
  static final class Show extends OnPlan {

    @Override
    int run(Answers.Plan plan, SupervisorApi api, Output out) throws IOException {
      if (!out.json()) {
        PlanText.print(plan, Integer.MAX_VALUE, api, out);
        if (plan.failure() != null) {
          out.line(Colour.RED, ParameterNames.asFlags(plan.failure().detail()));
        }
      }
      return print(plan, out);
    }
  }

  @Command(
      name = "follow",
      description = "Watches a plan until it stops. Ctrl-C leaves it running.")
  static final class Follow extends OnPlan {

    @Override
    int run(Answers.Plan plan, SupervisorApi api, Output out)
        throws IOException, InterruptedException {
      return new PlanRun(api, out).report(new PlanFollower(plan, api, out).follow());
    }
  }

  @Command(name = "pause", description = "Pauses a running plan.")
  static final class Pause extends OnPlan {

    @Override
    int run(Answers.Plan plan, SupervisorApi api, Output out)
        throws IOException, InterruptedException {
      Answers.Plan stopped = stop("pause", plan, api, out);
      return stopped.is("PAUSED") ? print(stopped, out) : new PlanRun(api, out).report(stopped);
    }
  }

  @Command(
      name = "resume",
      description = "Runs a paused or ready plan to its end. Ctrl-C pauses it.")
  static final class Resume extends OnPlan {
    @Mixin private final PaceFlags pace = new PaceFlags();

    @Override
    int run(Answers.Plan plan, SupervisorApi api, Output out)
        throws IOException, InterruptedException {
      if (plan.is("COMPLETED")) {
        return print(plan, out);
      }
      PlanRun run = new PlanRun(api, out);
      if (id == null && plan.is("READY")) {
        throw Refusal.invalid(
            PlanText.headline(plan)
                + " It has never run, so name it if you mean it: "
                + run.commandFor("resume", plan));
      }
      return run.execute(plan, pace.addedTo(new Query()));
    }
  }

  @Command(
      name = "cancel",
      description = "Stops a plan for good. Steps that were applied stay applied.")
  static final class Cancel extends OnPlan {

    @Override
    int run(Answers.Plan plan, SupervisorApi api, Output out)
        throws IOException, InterruptedException {
      return print(stop("cancel", plan, api, out), out);
    }
  }

  @Command(
      name = "revert",
      description =
          "Plans the way back to where a plan started, shows the change, asks, and runs it.")
  static final class Revert extends OnPlan {
    @Mixin private final PlanFlags flags = new PlanFlags();

    @Option(
        names = "--force",
        description = "Also undoes whatever else has changed the overlay since the plan began.")
    private boolean force;

    @Override
    boolean prefers(Answers.Plan plan) {
      return plan.progress().applied() > 0;
    }

    @Override
    int run(Answers.Plan plan, SupervisorApi api, Output out)
        throws IOException, InterruptedException {
      if (id == null && plan.progress().applied() == 0) {
        throw Refusal.invalid(
            PlanText.headline(plan)
                + " So it has nothing to undo. To revert another, add its id, which this lists: "
                + out.command("plans", "list", plan.overlay()));
      }
      out.line(PlanText.headline(plan) + " This undoes it:");
      PlanFlags.requireNoIntent(plan.overlay(), api, out);
      return flags.planAndRun(
          new Query().withFlag("force", force),
          query -> api.send("POST", plan.path() + "/revert" + query, new byte[0]),
          api,
          out);
    }
  }
}
