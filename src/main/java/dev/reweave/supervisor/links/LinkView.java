package dev.reweave.supervisor.links;

import static java.util.Objects.requireNonNull;

import dev.reweave.protocol.observed.Health;
import dev.reweave.topology.latency.Latency;
import io.swagger.v3.oas.annotations.media.Schema;
import java.time.Instant;
import java.util.Objects;
import java.util.stream.Stream;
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
    @Schema(
            description =
                "The share of round trips that are lost, by the end that sees more. Null where"
                    + " nothing measures it.")
        @Nullable Double lossPercent,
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
    boolean failing = chosen.health == Health.FAILING;
    return new LinkView(
        source,
        target,
        chosen.health,
        failing ? null : higher(roundTripMillis, other.roundTripMillis),
        failing ? null : higher(lossPercent, other.lossPercent),
        chosen.since,
        chosen.message,
        severed || other.severed);
  }

  /** With the pair's known round trip, which may be NaN, unless its check has given one. */
  LinkView orElse(double millis) {
    return roundTripMillis != null || health == Health.FAILING || Double.isNaN(millis)
        ? this
        : new LinkView(
            source, target, health, Latency.rounded(millis), lossPercent, since, message, severed);
  }

  LinkView from(@Nullable Instant earlier) {
    return new LinkView(
        source, target, health, roundTripMillis, lossPercent, earlier, message, severed);
  }

  Pair pair() {
    return Pair.of(source, target);
  }

  /** From this share on, a mesh's traffic leaves a link too. */
  boolean losesPackets() {
    return lossPercent != null && lossPercent >= 4;
  }

  private static @Nullable Double higher(@Nullable Double one, @Nullable Double other) {
    return Stream.of(one, other).filter(Objects::nonNull).max(Double::compare).orElse(null);
  }
}
