package dev.reweave.agent.transport;

import dev.reweave.host.LimitedLog;
import dev.reweave.primitive.Reason;
import dev.reweave.protocol.Effects;
import dev.reweave.protocol.Identity;
import dev.reweave.protocol.Records;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;

/** Logs each verdict, and counts by reason the steps and the messages that were refused. */
public final class Rejections {
  private final LimitedLog verdicts = LimitedLog.forEvents(Rejections.class);
  private final LimitedLog refusals = LimitedLog.forFaults(Rejections.class);

  private final Consumer<String> watcher;
  private final Map<String, Long> counts = new ConcurrentHashMap<>();

  /** The watcher is told each reason as it is counted. */
  public Rejections(Consumer<String> watcher) {
    this.watcher = watcher;
  }

  public void note(Effects.Judgement judgement) {
    Reason reason = judgement.verdict().reason();
    // As JSON, so that a name from the supervisor cannot forge a line of the log.
    verdicts.write(
        "{} {}",
        reason == null ? "ACCEPTED" : reason,
        Records.write(judgement.step().map(Identity::name)));
    if (reason != null) {
      count(reason.name());
    }
  }

  public void noteMessage(String reason, String sender, String detail) {
    refusals.write("Refused a message from {} as {}: {}", sender, reason, detail);
    count(reason);
  }

  private void count(String reason) {
    counts.merge(reason, 1L, Long::sum);
    watcher.accept(reason);
  }

  public Map<String, Long> byReason() {
    return new TreeMap<>(counts);
  }
}
