package dev.reweave.topology.resilience;

import dev.reweave.topology.Topology;
import java.util.Optional;

/** A target's resilience, and a warning if that is less than its source's. */
public record Outlook(Resilience target, Optional<String> warning) {
  /** A plan is read often, so it names only a few. */
  private static final int LISTED = 20;

  public static Outlook of(Topology source, Topology target) {
    Resilience after = Resilience.of(target, LISTED);
    return new Outlook(after, after.warningAgainst(Resilience.of(source, 0)));
  }
}
