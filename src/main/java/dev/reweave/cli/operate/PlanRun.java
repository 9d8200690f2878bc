package dev.reweave.cli.operate;

import dev.reweave.cli.support.Query;
import dev.reweave.cli.support.Terminal.Colour;
import dev.reweave.refusal.ParameterNames;
import dev.reweave.refusal.Refusal;
import java.io.IOException;
import java.util.Objects;

/** Takes a plan from the user's consent to its end. */
record PlanRun(SupervisorApi api, Output out) {
  /** Of the links to add and of those to remove, so many fit a screen or two. */
  private static final int LINKS_SHOWN = 40;

  /**
   * Shows a new plan, asks and runs it. One that does not start is cancelled, so that nobody runs
   * it later.
   */
  int offer(Answers.Plan created, Consent consent) throws IOException, InterruptedException {
    Answers.Plan plan;
    try (OnInterrupt unused =
        new OnInterrupt(
            () -> {
              out.note("");
              withdraw(created);
              out.note("Nothing was changed.");
            },
            () -> out.note("Nothing was changed."))) {
      plan = new PlanFollower(created, api, out).follow();
      if (plan.is("READY")) {
        PlanText.print(plan, LINKS_SHOWN, api, out);

        if (changesNothing(plan)) {
          consent.requireObtainable();
        } else {
          consent.require("Apply this to '" + plan.overlay() + "'?");
        }
      }
    } catch (IOException | Refusal declined) {
      withdraw(created);
      throw declined;
    }
    if (!plan.is("READY")) {
      return report(plan);
    }
    // An empty plan is kept only where it accepts what another has left half applied.
    boolean idle =
        changesNothing(plan) && api.overlay(plan.overlay()).health().unfinishedPlan() == null;
    int status;
    try {
      status = execute(plan, new Query());
    } catch (Refusal refused) {
      withdraw(created);
      throw refused;
    }
    if (idle && status == 0) {
      api.send("DELETE", plan.path(), new byte[0]);
    }
    return status;
  }

  /** Under an intent even a drain without steps takes its node out of the shape. */
  private static boolean changesNothing(Answers.Plan plan) {
    return Objects.equals(plan.length(), 0)
        && (plan.target() == null || !plan.target().kind().equals("DRAIN"));
  }

  /** Runs or resumes a plan and follows it. Ctrl-C pauses it. */
  int execute(Answers.Plan plan, Query pace) throws IOException, InterruptedException {
    Answers.Plan ended;
    PlanFollower follower = new PlanFollower(plan, api, out);
    try (OnInterrupt unused =
        new OnInterrupt(
            () -> pause(follower, plan),
            () ->
                out.note(
                    "The plan has not stopped yet. To make sure: " + commandFor("pause", plan)))) {
      ended = follower.execute(pace);
    }
    if (!ended.is("PAUSED")) {
      out.warnings(ended.warnings().stream().skip(plan.warnings().size()).toList());
    }
    return report(ended);
  }

  /** Says how a plan has ended or stopped, and returns 0 if that is where it was told to. */
  int report(Answers.Plan plan) {
    out.result(plan.json(), () -> {});
    String state = plan.state();
    if (state.equals("COMPLETED")) {
      out.line(
          Colour.GREEN,
          "Done: "
              + Output.count(plan.progress().applied(), "step")
              + " applied."
              + PlanText.deferred(plan.deferred()));
      return 0;
    }
    if (state.equals("PAUSED")
        && plan.untilBarrier()
        && Objects.equals(plan.progress().applied(), plan.barrier())) {
      out.line(Colour.YELLOW, "Paused at the barrier: old and new links are both up.");
      out.line("To take the old ones away: " + commandFor("resume", plan));
      out.line("To go back: " + commandFor("revert", plan));
      return 0;
    }
    if (plan.is("PAUSED") && !plan.warnings().isEmpty()) {
      out.warnings(plan.warnings().subList(plan.warnings().size() - 1, plan.warnings().size()));
    }
    out.note(
        "reweave: "
            + PlanText.headline(plan)
            + switch (state) {
              case "FAILED" ->
                  plan.failure() == null
                      ? ""
                      : " " + ParameterNames.asFlags(plan.failure().detail());
              case "STALE" -> " The overlay has changed since it was made. Apply the target again.";
              case "PAUSED", "READY" -> " To go on: " + commandFor("resume", plan);
              default -> "";
            });
    return 1;
  }

  String commandFor(String action, Answers.Plan plan) {
    return out.command("plans", action, plan.overlay(), plan.shortId());
  }

  private void pause(PlanFollower follower, Answers.Plan plan) {
    out.note("");
    try {
      Answers.Plan stopped = follower.pauseForGood();
      out.note(
          stopped.is("PAUSED")
              ? "The plan is paused. To go on: " + commandFor("resume", plan)
              : PlanText.headline(stopped));
    } catch (IOException | Refusal | InterruptedException failed) {
      out.note("The plan could not be paused. " + failed.getMessage());
      out.note("To try again: " + commandFor("pause", plan));
    }
  }

  private void withdraw(Answers.Plan plan) {
    try {
      if (api.reread(plan).is("PLANNING", "READY")) {
        api.steer(plan, "cancel");
      }
    } catch (IOException | Refusal failed) {
      out.note(
          "warning: The plan could not be cancelled. To try again: " + commandFor("cancel", plan));
    }
  }
}
