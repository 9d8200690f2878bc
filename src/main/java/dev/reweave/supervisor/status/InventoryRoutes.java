package dev.reweave.supervisor.status;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.reweave.host.Secrets;
import dev.reweave.http.spring.Problems;
import dev.reweave.refusal.ErrorCode;
import dev.reweave.refusal.Refusal;
import dev.reweave.supervisor.intent.Intents;
import dev.reweave.supervisor.latency.KnownRoundTrips;
import dev.reweave.supervisor.links.ForbiddenLinks;
import dev.reweave.supervisor.overlay.Overlay;
import dev.reweave.supervisor.overlay.Overlays;
import dev.reweave.supervisor.plan.storage.PlanRows;
import dev.reweave.supervisor.store.Database;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.http.HttpServletResponse;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

/** The routes that tell what deleting an overlay would take away, and do it. */
@RestController
@RequestMapping("/api/v1/overlays/{name}")
@Tag(name = "Overlays")
record InventoryRoutes(
    Overlays overlays,
    PlanRows plans,
    Intents intents,
    ForbiddenLinks forbidden,
    KnownRoundTrips roundTrips) {
  private static final String AGENTS_GO_ON =
      "Only the supervisor forgets the overlay, with its plans, intent, forbidden links and round"
          + " trips. Its agents go on running, keep their links and still obey this supervisor's"
          + " key. Registering any one of them brings it back.";

  @Schema(description = "What is stored of an overlay, and goes when it is deleted.")
  record Inventory(
      Overlay.Mode mode,
      int nodeCount,
      int plans,
      boolean intent,
      int forbiddenPairs,
      int uploadedRoundTrips,
      @Schema(description = "Changes with any of these, and for another overlay of the same name.")
          String digest) {}

  @GetMapping("/inventory")
  @Operation(summary = "See what deleting the overlay would take away")
  @Problems(ErrorCode.NOT_FOUND)
  Inventory getInventory(@PathVariable @Parameter(example = "demo") String name) {
    Overlay overlay = overlays.named(name);
    // First, so that a change in between makes the digest too old rather than too new.
    String digest = digestOf(overlay);
    return new Inventory(
        overlay.mode(),
        overlay.nodeCount(),
        plans.countOf(overlay),
        intents.storedSpecOf(overlay).isPresent(),
        forbidden.of(overlay.id()).linkCount(),
        roundTrips.uploadedOf(overlay.id()).pairCount(),
        digest);
  }

  @DeleteMapping
  @ResponseStatus(HttpStatus.NO_CONTENT)
  @Operation(
      summary = "Delete an overlay and its plans",
      description = AGENTS_GO_ON + " The header Reweave-Notice says so too.")
  @Problems({ErrorCode.NOT_FOUND, ErrorCode.PLAN_RUNNING, ErrorCode.STALE_PLAN})
  void deleteOverlay(
      @PathVariable @Parameter(example = "lab") String name,
      @RequestParam(required = false)
          @Parameter(
              description =
                  "The digest of the inventory that was confirmed. Refuses if the overlay now has"
                      + " another.")
          @Nullable String inventory,
      HttpServletResponse response) {
    Overlay deleted =
        overlays.locked(
            overlays.named(name).id(),
            locked -> {
              if (inventory != null && !inventory.equals(digestOf(locked))) {
                throw new Refusal(
                    ErrorCode.STALE_PLAN,
                    "Nothing was deleted, since '"
                        + name
                        + "' has changed, or is another overlay than the one that was shown. Look"
                        + " at it again.");
              }
              overlays.delete(locked);
              return locked;
            });
    if (deleted.mode() == Overlay.Mode.AGENTS) {
      response.setHeader("Reweave-Notice", AGENTS_GO_ON);
    }
  }

  private String digestOf(Overlay overlay) {
    return HexFormat.of()
        .formatHex(
            Secrets.sha256()
                .digest(
                    Database.toJson(
                            List.of(
                                overlay.id(),
                                overlay.revision(),
                                plans.countOf(overlay),
                                intents.storedSpecOf(overlay).orElse(""),
                                forbidden.versionOf(overlay),
                                roundTrips.versionOfUpload(overlay)))
                        .getBytes(UTF_8)));
  }
}
