package dev.reweave.supervisor.intent;

import static java.util.Objects.requireNonNull;

import dev.reweave.http.spring.Problems;
import dev.reweave.planner.Strategy;
import dev.reweave.refusal.ErrorCode;
import dev.reweave.refusal.Refusal;
import dev.reweave.supervisor.overlay.Overlay;
import dev.reweave.supervisor.overlay.Overlays;
import dev.reweave.supervisor.overlay.ReadParameters;
import dev.reweave.supervisor.overlay.Topologies;
import dev.reweave.supervisor.overlay.Uploads;
import dev.reweave.supervisor.plan.AskedTarget;
import dev.reweave.supervisor.plan.Plan;
import dev.reweave.supervisor.plan.service.PlanControl;
import dev.reweave.supervisor.plan.storage.PlanRows;
import dev.reweave.targets.Shape;
import dev.reweave.targets.Target;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.ExampleObject;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.parameters.RequestBody;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.Positive;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

/** The routes of an overlay's intent. */
@RestController
@RequestMapping("/api/v1/overlays/{name}/intent")
@Tag(name = "Intents")
record IntentRoutes(
    Overlays overlays,
    Topologies topologies,
    Intents intents,
    Uploads uploads,
    PlanRows plans,
    PlanControl control) {
  private static final int MOST_GRACE_SECONDS = 30 * 24 * 3600;

  @Schema(name = "Intent", description = "The shape that the supervisor keeps an overlay in.")
  record IntentView(
      @Schema(description = "The shape, as it could be put again.") Map<String, Object> target,
      IntentState state,
      @Schema(description = "What it is doing, or why it cannot and what to do.") String detail,
      @Schema(description = "The id of its latest plan.") @Nullable String plan,
      int graceSeconds,
      @Nullable Integer maxDegree,
      @Nullable Double stepsPerSecond,
      @Schema(description = "BEST if its plans may break links first where no live plan fits.")
          Strategy strategy,
      @Schema(description = "The members that stay out of the shape, since they were drained.")
          List<String> drained) {}

  @PutMapping
  @Operation(
      summary = "Keep the overlay in a shape",
      description =
          "The supervisor plans and runs the fewest changes whenever members come and go. Another"
              + " shape or option replaces the intent, and takes drained members back.")
  @RequestBody(
      required = true,
      description = "A shape, as in a plan's target, without an order.",
      content =
          @Content(
              mediaType = "application/json",
              schema = @Schema(type = "object", implementation = Object.class),
              examples = @ExampleObject(value = "{\"shape\": \"ring\"}")))
  @Problems({
    ErrorCode.MALFORMED_TOPOLOGY,
    ErrorCode.INVALID_REQUEST,
    ErrorCode.NOT_FOUND,
    ErrorCode.UNKNOWN_NODES,
    ErrorCode.TOO_LARGE,
    ErrorCode.BUSY
  })
  IntentView putIntent(
      @PathVariable @Parameter(example = "demo") String name,
      @RequestParam(defaultValue = "60")
          @Parameter(description = "How long a member may be silent before the shape avoids it.")
          @Min(0)
          @Max(MOST_GRACE_SECONDS)
          int graceSeconds,
      @RequestParam(required = false)
          @Parameter(description = "The most links that any node may have at any time.")
          @Min(1)
          @Nullable Integer maxDegree,
      @RequestParam(required = false)
          @Parameter(description = "Throttles its plans.")
          @Positive
          @Max(1_000_000_000)
          @Nullable Double stepsPerSecond,
      @RequestParam(required = false)
          @Parameter(
              description =
                  "Its plans are live. BEST lets one break links first where no live plan fits, and"
                      + " is the default only for simulated nodes.",
              schema = @Schema(allowableValues = {"LIVE", "BEST"}))
          @Nullable Strategy strategy,
      HttpServletRequest request)
      throws IOException {
    Overlay overlay = overlays.named(name);
    if (strategy != null && strategy != Strategy.LIVE && strategy != Strategy.BEST) {
      throw Refusal.invalid("An intent takes strategy=live or strategy=best.");
    }
    Target target =
        uploads.read(request, ReadParameters.NONE, overlay.directed()).reading().target();
    if (!(target instanceof Shape shape) || !shape.order().isEmpty()) {
      throw Refusal.invalid(
          "An intent is a shape without an 'order', such as {\"shape\": \"ring\"}, since its"
              + " members change.");
    }
    if (!shape.hubs().isEmpty()) {
      Target.requireKnown(shape.hubs().stream(), topologies.current(overlay).topology());
    }
    return overlays.locked(
        overlay.id(),
        locked -> {
          IntentSpec spec =
              new IntentSpec(shape, graceSeconds, maxDegree, stepsPerSecond, strategy);
          Optional<Intents.Intent> earlier = intents.of(locked);
          // A tool that applies its settings again and again must not disturb a running plan.
          if (earlier
              .filter(intent -> intent.spec().on(locked.mode()).equals(spec.on(locked.mode())))
              .isEmpty()) {
            intents.put(
                locked,
                spec,
                IntentHistory.after(cancelOwnPlan(locked))
                    .with(earlier.map(intent -> intent.history().absences()).orElse(Map.of())));
          }
          return resumed(locked);
        });
  }

  @PostMapping("/resume")
  @Operation(
      summary = "Let an intent act again after a restore",
      description = "Putting it again does the same. Any other intent is left as it is.")
  @Problems(ErrorCode.NOT_FOUND)
  IntentView resumeIntent(@PathVariable @Parameter(example = "demo") String name) {
    return overlays.locked(overlays.named(name).id(), this::resumed);
  }

  private IntentView resumed(Overlay locked) {
    if (intents.isHeld(locked)) {
      intents.resume(
          locked,
          IntentHistory.after(cancelOwnPlan(locked))
              .aimingAt(intents.of(locked).orElseThrow().history().aim()));
    }
    return viewOf(locked);
  }

  @GetMapping
  @Operation(summary = "Read the intent and how the overlay stands to it")
  @Problems(ErrorCode.NOT_FOUND)
  IntentView getIntent(@PathVariable @Parameter(example = "demo") String name) {
    return viewOf(overlays.named(name));
  }

  @DeleteMapping
  @ResponseStatus(HttpStatus.NO_CONTENT)
  @Operation(
      summary = "End the intent",
      description = "Its plan is cancelled, and the links stay as they are.")
  @Problems(ErrorCode.NOT_FOUND)
  void deleteIntent(@PathVariable @Parameter(example = "demo") String name) {
    overlays.locked(
        overlays.named(name).id(),
        locked -> {
          intents.delete(locked);
          return cancelOwnPlan(locked);
        });
  }

  /** Returns the id of the latest plan, if there is one. */
  private String cancelOwnPlan(Overlay locked) {
    Optional<OverlaySnapshot.OwnPlan> latest =
        plans.latestByIntent(locked).map(OverlaySnapshot.OwnPlan::of);
    latest.filter(OverlaySnapshot.OwnPlan::isOpen).ifPresent(plan -> control.cancel(plan.id()));
    return latest.map(OverlaySnapshot.OwnPlan::id).orElse("");
  }

  private IntentView viewOf(Overlay overlay) {
    Intents.Intent intent =
        intents
            .of(overlay)
            .orElseThrow(
                () ->
                    new Refusal(
                        ErrorCode.NOT_FOUND,
                        "The overlay '"
                            + overlay.name()
                            + "' has no intent. PUT a shape here, or run 'reweave intent set'."));
    IntentSpec spec = intent.spec();
    return new IntentView(
        AskedTarget.fieldsOf(spec.shape()),
        intent.state(),
        intent.detail(),
        plans.latestByIntent(overlay).map(Plan::id).orElse(null),
        spec.graceSeconds(),
        spec.maxDegree(),
        spec.stepsPerSecond(),
        requireNonNull(spec.on(overlay.mode()).strategy()),
        intents.drainedOf(overlay).stream().sorted().toList());
  }
}
