package dev.reweave.cli.operate;

import dev.reweave.cli.support.Query;
import dev.reweave.cli.support.Terminal.Colour;
import dev.reweave.host.ShellWords;
import dev.reweave.http.spring.Page;
import dev.reweave.refusal.Refusal;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Plans and their changes in words. */
final class PlanText {
  private PlanText() {}

  static String target(Answers.Plan plan) {
    return (plan.target() == null ? "a target that was not recorded" : plan.target().summary())
        + (plan.byIntent() ? ", by the intent" : "");
  }

  static String progress(Answers.Stage plan) {
    Answers.Progress progress = plan.progress();
    return progress.total() == null
        ? "no steps"
        : String.format(
            Locale.ROOT, "%,d of %s", progress.applied(), Output.count(progress.total(), "step"));
  }

  /** Empty if it waits for nobody. */
  static String waiting(Answers.Stage plan) {
    Answers.Wait wait = plan.waitingFor();
    return wait == null ? "" : ", waiting for " + ShellWords.word(wait.node());
  }

  static String headline(Answers.Plan plan) {
    return "Plan %s (%s) is %s: %s%s."
        .formatted(plan.shortId(), target(plan), plan.state(), progress(plan), waiting(plan));
  }

  static void printChanges(List<Answers.Change> links, Output out) {
    for (Answers.Change link : links) {
      boolean added = link.change().equals("ADD");
      out.line(
          added ? Colour.GREEN : Colour.RED,
          (added ? "+ " : "- ")
              + ShellWords.word(link.source())
              + " "
              + ShellWords.word(link.target()));
    }
  }

  static String difference(int missing, int excess, Answers.@Nullable Counts deferred) {
    return toAddAndRemove(missing, excess) + "." + deferred(deferred);
  }

  static Optional<String> latency(Answers.@Nullable LatencyChange change) {
    return Optional.ofNullable(change)
        .map(
            known ->
                "The mean round trip goes from %s to %s."
                    .formatted(
                        Output.millis(known.beforeMillis()), Output.millis(known.afterMillis())));
  }

  /** A further sentence, if a partial plan or diff leaves anything out. */
  static String deferred(Answers.@Nullable Counts left) {
    return left == null || left.missing() + left.excess() == 0
        ? ""
        : " Left for later: " + toAddAndRemove(left.missing(), left.excess()) + ".";
  }

  private static String toAddAndRemove(int missing, int excess) {
    return String.format(
        Locale.ROOT, "%s to add, %,d to remove", Output.count(missing, "link"), excess);
  }

  /** The links to add and to remove, at most so many of each, and then the figures and warnings. */
  static void print(Answers.Plan plan, int mostOfEach, SupervisorApi api, Output out)
      throws IOException {
    if (plan.length() != null) {
      printSome(plan, 0, plan.missing(), mostOfEach, api, out);
      printSome(plan, plan.missing(), plan.excess(), mostOfEach, api, out);
      out.line(difference(plan.missing(), plan.excess(), plan.deferred()));
      latency(plan.latency()).ifPresent(out::line);
      out.line(
          "Strategy %s: %s in %s, peak degree %d."
              .formatted(
                  plan.strategy().toLowerCase(Locale.ROOT),
                  Output.count(plan.length(), "step"),
                  Output.count(plan.rounds(), "round"),
                  plan.peakDegree()));
    }
    if (!plan.avoided().isEmpty()) {
      out.line("No step names " + Refusal.sample(plan.avoided()) + ".");
    }
    out.warnings(plan.warnings());
  }

  private static void printSome(
      Answers.Plan plan, int offset, int count, int most, SupervisorApi api, Output out)
      throws IOException {
    int shown = Math.min(count, most);
    for (int done = 0; done < shown; done += Page.MAX_LIMIT) {
      Query page =
          new Query()
              .with("offset", offset + done)
              .with("limit", Math.min(Page.MAX_LIMIT, shown - done));
      printChanges(api.page(plan.path() + "/changes", page, Answers.Change.class).items(), out);
    }
    if (shown < count) {
      out.line(
          String.format(
              Locale.ROOT,
              "  and %,d more, which this lists: %s",
              count - shown,
              out.command("plans", "show", plan.overlay(), plan.shortId())));
    }
  }
}
