package dev.reweave.cli.operate;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.reweave.cli.support.Query;
import dev.reweave.refusal.Refusal;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.concurrent.Semaphore;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.json.JsonMapper;

/**
 * Follows a plan's events while the supervisor works on it, also across that supervisor's restart.
 */
final class PlanFollower {
  private static final Duration PATIENCE = Duration.ofMinutes(10);
  private static final long RETRY_MILLIS = 500;

  private final SupervisorApi api;
  private final Output out;
  private final Answers.Plan started;

  /** Held while a request to run is under way, and for good once Ctrl-C has come. */
  private final Semaphore turnToSteer = new Semaphore(1, true);

  private String lastEventId = "0";
  private long lastHeard = System.nanoTime();

  PlanFollower(Answers.Plan plan, SupervisorApi api, Output out) {
    started = plan;
    this.api = api;
    this.out = out;
  }

  /** Has the plan run, and follows it. The request may be repeated without harm. */
  Answers.Plan execute(Query pace) throws InterruptedException, IOException {
    try (ProgressLine progress = new ProgressLine()) {
      for (boolean accepted = false; !accepted; ) {
        turnToSteer.acquire();
        try {
          api.steer(started, "execute" + pace);
          accepted = true;
        } catch (IOException | Refusal failed) {
          waitOut(failed, progress);
        } finally {
          turnToSteer.release();
        }
      }
    }
    return followAnew();
  }

  /**
   * Pauses the plan, so that no request to run it comes later, and returns it once it has stopped.
   */
  Answers.Plan pauseForGood() throws InterruptedException, IOException {
    turnToSteer.acquire();
    Answers.Plan plan = api.steer(started, "pause");
    while (isBusy(plan)) {
      Thread.sleep(RETRY_MILLIS);
      plan = api.reread(started);
    }
    return plan;
  }

  /** Returns the plan once it is neither PLANNING nor RUNNING. */
  Answers.Plan follow() throws InterruptedException, IOException {
    return isBusy(started) ? followAnew() : started;
  }

  private Answers.Plan followAnew() throws InterruptedException, IOException {
    try (ProgressLine progress = new ProgressLine()) {
      while (true) {
        try {
          Answers.Plan plan = api.reread(started);
          lastHeard = System.nanoTime();
          if (!isBusy(plan)) {
            return plan;
          }
          progress.show(plan);
          if (!readEvents(plan, progress)) {
            Thread.sleep(RETRY_MILLIS);
          }
        } catch (IOException | Refusal failed) {
          waitOut(failed, progress);
        }
      }
    }
  }

  /**
   * Returns whether an event says that the work has stopped, rather than the stream just ending.
   */
  private boolean readEvents(Answers.Plan plan, ProgressLine progress) throws IOException {
    Instant known = plan.updatedAt();
    try (BufferedReader lines =
        new BufferedReader(
            new InputStreamReader(
                api.download(plan.path() + "/events", Map.of("Last-Event-ID", lastEventId)),
                UTF_8))) {
      String id = lastEventId;
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        lastHeard = System.nanoTime();
        if (line.startsWith("id: ")) {
          id = line.substring("id: ".length());
        } else if (line.startsWith("data: ")) {
          Answers.Event event =
              SupervisorApi.read(
                  JsonMapper.shared().readTree(line.substring("data: ".length())),
                  Answers.Event.class);
          lastEventId = id;
          if (!isBusy(event)) {
            return true;
          }
          // The stream starts with the plan's past, which would set the bar back.
          if (!event.at().isBefore(known)) {
            progress.show(event);
          }
        }
      }
      return false;
    } catch (JacksonException cutOff) {
      return false;
    }
  }

  private void waitOut(Exception failed, ProgressLine progress)
      throws IOException, InterruptedException {
    int status =
        failed instanceof Refusal refusal && refusal.facts().get("status") instanceof Integer given
            ? given
            : 0;
    // With too many streams open, the loop polls.
    boolean polls = status == 429;
    if (failed instanceof Refusal refusal && !polls && status < 500) {
      throw refusal;
    }
    if (System.nanoTime() - lastHeard > PATIENCE.toNanos()) {
      throw new IOException(
          "The supervisor has not answered for %d minutes. A running plan goes on when it is back; see it with: %s"
              .formatted(
                  PATIENCE.toMinutes(),
                  out.command("plans", "follow", started.overlay(), started.shortId())));
    }
    if (!polls) {
      progress.show("The supervisor does not answer. The plan goes on when it is back.", "away");
    }
    Thread.sleep(RETRY_MILLIS);
  }

  private static boolean isBusy(Answers.Stage plan) {
    return plan.is("PLANNING", "RUNNING");
  }
}
