package dev.reweave.supervisor.plan.workers;

import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/** How many plans are computed at once, and how many more may wait. */
@ConfigurationProperties("reweave.planning")
public record PlanSettings(@DefaultValue("2") int threads, @DefaultValue("16") int queue) {
  public PlanSettings {
    if (threads < 1 || queue < 0) {
      throw new IllegalArgumentException(
          "reweave.planning needs threads of 1 or more, and a queue of 0 or more");
    }
  }
}
