package dev.reweave.supervisor.fleet;

import java.time.Duration;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/** How the supervisor treats agents; docs/settings.md describes each setting. */
@ConfigurationProperties("reweave.agents")
public record FleetSettings(
    @DefaultValue("32") int concurrency,
    @DefaultValue("5m") Duration patience,
    @DefaultValue("10s") Duration checkInterval) {
  public FleetSettings {
    if (concurrency < 1 || checkInterval.toMillis() < 1) {
      throw new IllegalArgumentException(
          "reweave.agents needs a concurrency and a check-interval above 0");
    }
  }
}
