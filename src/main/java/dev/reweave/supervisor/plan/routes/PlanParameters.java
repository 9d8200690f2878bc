package dev.reweave.supervisor.plan.routes;

import static java.util.Objects.requireNonNullElse;

import dev.reweave.planner.Strategy;
import dev.reweave.supervisor.plan.storage.PlanRequest;
import dev.reweave.topology.Refusal;
import io.swagger.v3.oas.annotations.Parameter;
import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.Positive;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.springdoc.core.annotations.ParameterObject;

/** The query parameters of the routes that make a plan. */
@ParameterObject
record PlanParameters(
    @Parameter(description = "BEST by default.") @Nullable Strategy strategy,
    @Parameter(description = "The most links that any node may have at any time.") @Min(1)
        @Nullable Integer maxDegree,
    @Parameter(description = "Runs the plan as soon as it is ready.") @Nullable Boolean execute,
    @Parameter(description = "Throttles the plan when it runs.") @Positive @Max(1_000_000_000)
        @Nullable Double stepsPerSecond,
    @Parameter(description = "Refuses if the overlay is at another revision.")
        @Nullable Long baseRevision,
    @Parameter(description = "How long to wait for the plan before answering 202; 10 by default.")
        @Min(0)
        @Max(600)
        @Nullable Integer waitSeconds) {
  PlanRequest toRequest(@Nullable String idempotencyKey, String bodyDigest) {
    if (idempotencyKey != null && (idempotencyKey.isBlank() || idempotencyKey.length() > 255)) {
      throw Refusal.invalid("An Idempotency-Key has 1 to 255 characters.");
    }
    return new PlanRequest(
        requireNonNullElse(strategy, Strategy.BEST),
        maxDegree,
        Boolean.TRUE.equals(execute),
        stepsPerSecond,
        baseRevision,
        idempotencyKey,
        bodyDigest);
  }

  Duration patience() {
    return Duration.ofSeconds(requireNonNullElse(waitSeconds, 10));
  }
}
