package dev.reweave.targets.resilience;

import dev.reweave.topology.Topology;
import java.util.Optional;
import java.util.Set;

/** A target's resilience, and a warning if that is less than its source's. */
public record Outlook(Resilience target, Optional<String> warning) {
  /** A plan is read often, so it names only a few. */
  private static final int LISTED = 20;

  /** About two seconds, since every plan waits for this. The report of an overlay looks further. */
  private static final long WORK = 40_000_000;

  /** No path leads through the {@code ends}. */
  public static Outlook of(Topology source, Topology target, Set<String> ends) {
    Resilience after = Resilience.of(target, ends, LISTED, WORK);
    // Such a target cannot be shown to be weaker, whatever the source.
    return new Outlook(
        after,
        !after.failuresExact() && after.cutNodeCount() == 0
            ? Optional.empty()
            : after.warningAgainst(Resilience.of(source, ends, 0, WORK)));
  }
}
