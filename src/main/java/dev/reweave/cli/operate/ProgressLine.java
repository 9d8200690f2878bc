package dev.reweave.cli.operate;

import static java.util.Objects.requireNonNullElse;

import dev.reweave.cli.support.Terminal;
import java.util.Locale;

/** A plan's progress on stderr: a bar at a terminal, and otherwise a line for each tenth. */
final class ProgressLine implements AutoCloseable {
  private static final int BAR_WIDTH = 20;

  /** A line that wraps cannot be drawn again, and few terminals are narrower. */
  private static final int MOST_WIDTH = 79;

  private final boolean redraws = Terminal.canRedrawLine();
  private String lastNews = "";

  void show(Answers.Stage plan) {
    Integer total = plan.progress().total();
    if (total == null) {
      if (redraws) {
        show(
            "Planning: " + requireNonNullElse(plan.phase(), "queued").toLowerCase(Locale.ROOT), "");
      }
      return;
    }

    double done = total == 0 ? 1 : (double) plan.progress().applied() / total;
    int filled = (int) (done * BAR_WIDTH);
    String bar = redraws ? "[" + "#".repeat(filled) + ".".repeat(BAR_WIDTH - filled) + "] " : "";
    show(
        bar + PlanText.progress(plan) + PlanText.waiting(plan),
        (int) (done * 10) + PlanText.waiting(plan));
  }

  /** A pipe gets the text only if the news differs from the last. */
  void show(String text, String news) {
    String safe = Terminal.printable(text);
    if (redraws) {
      System.err.print(
          Terminal.CLEAR_LINE + safe.substring(0, Math.min(safe.length(), MOST_WIDTH)));
    } else if (!news.equals(lastNews)) {
      System.err.println(safe);
    }
    lastNews = news;
  }

  @Override
  public void close() {
    if (redraws) {
      System.err.print(Terminal.CLEAR_LINE);
    }
  }
}
