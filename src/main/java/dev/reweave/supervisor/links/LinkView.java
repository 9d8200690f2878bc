package dev.reweave.supervisor.links;

import static java.util.Objects.requireNonNull;

import dev.reweave.protocol.observed.Health;
import dev.reweave.topology.latency.Latency;
import io.swagger.v3.oas.annotations.media.Schema;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** The link between two neighbours, however many parallel ones they have. */
@Schema(name = "Link")
public record LinkView(
    String source,
    String target,
    @Schema(description = "FAILING if either end says so. UNKNOWN if nothing checks it.")
        Health health,
    @Schema(description = "By its check, or else the pair's known round trip.")
        @Nullable Double roundTripMillis,
    @Schema(description = "When the first of the checks ran that have given it this health.")
        @Nullable Instant since,
    @Schema(description = "What the last failed check or hook has said, and at which end.")
        @Nullable String message,
    @Schema(
            description =
                "Whether the two agents cannot reach each other either, so that no step can remove"
                    + " it.")
        boolean severed) {

  /** Of the two ends' views, the failing one counts, and of two such the older. */
  LinkView and(LinkView other) {
    boolean mine =
        health == other.health
            ? !requireNonNull(since).isAfter(requireNonNull(other.since))
            : health == Health.FAILING;
    LinkView chosen = mine ? this : other;
    Double time =
        roundTripMillis == null
            ? other.roundTripMillis
            : other.roundTripMillis == null
                ? roundTripMillis
                : Double.valueOf(Math.max(roundTripMillis, other.roundTripMillis));
    return new LinkView(
        source,
        target,
        chosen.health,
        chosen.health == Health.FAILING ? null : time,
        chosen.since,
        chosen.message,
        severed || other.severed);
  }

  /** With the pair's known round trip, which may be NaN, unless its check has given one. */
  LinkView orElse(double millis) {
    return roundTripMillis != null || health == Health.FAILING || Double.isNaN(millis)
        ? this
        : new LinkView(source, target, health, Latency.rounded(millis), since, message, severed);
  }

  LinkView from(@Nullable Instant earlier) {
    return new LinkView(source, target, health, roundTripMillis, earlier, message, severed);
  }

  Pair pair() {
    return Pair.of(source, target);
  }
}
