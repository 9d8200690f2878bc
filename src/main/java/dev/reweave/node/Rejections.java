package dev.reweave.node;

import dev.reweave.primitive.Reason;
import dev.reweave.protocol.Effects;
import dev.reweave.protocol.Identity;
import dev.reweave.protocol.Records;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.stereotype.Component;

/** Logs each verdict, and counts by reason the steps and the messages that were refused. */
@Component
class Rejections {
  private static final Logger LOG = LoggerFactory.getLogger(Rejections.class);

  private final MeterRegistry meters;
  private final Map<String, Long> counts = new ConcurrentHashMap<>();

  Rejections(MeterRegistry meters) {
    this.meters = meters;
  }

  void note(Effects.Judgement judgement) {
    Reason reason = judgement.verdict().reason();
    // As JSON, so that a name from the supervisor cannot forge a line of the log.
    LOG.info(
        "{} {}",
        reason == null ? "ACCEPTED" : reason,
        Records.write(judgement.step().map(Identity::name)));
    if (reason != null) {
      count(reason.name());
    }
  }

  void count(String reason) {
    counts.merge(reason, 1L, Long::sum);
    meters.counter("reweave.node.rejections", "reason", reason).increment();
  }

  Map<String, Long> byReason() {
    return new TreeMap<>(counts);
  }
}
