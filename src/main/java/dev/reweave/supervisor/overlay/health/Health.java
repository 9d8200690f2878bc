package dev.reweave.supervisor.overlay.health;

import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** How an overlay was doing at the last check of its agents. */
@Schema(name = "OverlayHealth")
public record Health(
    @Schema(
            description =
                "Whether it is connected, all members answer, no link is failing, and its intent is"
                    + " not BLOCKED.")
        boolean healthy,
    @Schema(description = "Whether the nodes that no one has evicted are connected.")
        boolean connected,
    @Schema(description = "The members that gave no report.") int silentCount,
    @Schema(description = "The first 100 of them.") List<String> silent,
    @Schema(description = "The state of its intent, if it has one.") @Nullable String intent,
    @Schema(description = "The pairs of neighbours whose link carries no traffic.")
        int failingLinks) {
  /**
   * For programs that were written against an earlier release.
   *
   * @deprecated It lacks the later components.
   */
  @Deprecated
  public Health(
      boolean healthy,
      boolean connected,
      int silentCount,
      List<String> silent,
      @Nullable String intent) {
    this(healthy, connected, silentCount, silent, intent, 0);
  }
}
