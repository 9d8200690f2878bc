package dev.reweave.node;

import dev.reweave.web.Problem;
import dev.reweave.web.ProblemCode;
import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.boot.health.contributor.Status;
import org.springframework.stereotype.Component;

/** Tells the health check and callers that the node has halted, as one of two copies. */
@Component("copyHealthIndicator")
class CopyHealth implements HealthIndicator {
  private final DurableNode durable;

  CopyHealth(DurableNode durable) {
    this.durable = durable;
  }

  void requireNotHalted() {
    durable
        .node()
        .causeOfHalt()
        .ifPresent(
            cause -> {
              throw new Problem(ProblemCode.INVALID_STATE, cause);
            });
  }

  @Override
  public Health health() {
    return Health.status(
            durable
                .node()
                .causeOfHalt()
                .map(cause -> new Status(Status.DOWN.getCode(), cause))
                .orElse(Status.UP))
        .build();
  }
}
