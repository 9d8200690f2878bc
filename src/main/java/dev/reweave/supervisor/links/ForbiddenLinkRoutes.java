package dev.reweave.supervisor.links;

import dev.reweave.format.Reading;
import dev.reweave.format.text.Format;
import dev.reweave.http.spring.Problems;
import dev.reweave.refusal.ErrorCode;
import dev.reweave.refusal.Refusal;
import dev.reweave.supervisor.overlay.Downloads;
import dev.reweave.supervisor.overlay.Overlay;
import dev.reweave.supervisor.overlay.Overlays;
import dev.reweave.supervisor.overlay.ReadParameters;
import dev.reweave.supervisor.overlay.Topologies;
import dev.reweave.supervisor.overlay.Uploads;
import dev.reweave.targets.Target;
import dev.reweave.topology.Topology;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.ExampleObject;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.parameters.RequestBody;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PatchMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

/** The routes of the pairs that must not be linked. */
@RestController
@RequestMapping("/api/v1/overlays/{name}/forbidden-links")
@Tag(name = "Links")
record ForbiddenLinkRoutes(
    Overlays overlays, Topologies topologies, Uploads uploads, ForbiddenLinks forbidden) {

  record ForbiddenPairs(int pairCount, List<String> warnings) {}

  @PutMapping
  @Operation(
      summary = "Forbid links between some pairs of nodes",
      description =
          "Replaces the earlier list. No shape has such a link, and no step makes one. A new pair"
              + " makes waiting plans STALE.")
  @RequestBody(
      required = true,
      description = "The pairs, in any topology format. Direction is ignored.",
      content = {
        @Content(
            mediaType = "application/json",
            schema = @Schema(type = "object", implementation = Object.class),
            examples = @ExampleObject("{\"edges\": [[\"n3\", \"n33\"]]}")),
        @Content(
            mediaType = "application/octet-stream",
            schema = @Schema(type = "string", format = "binary"))
      })
  @Problems({
    ErrorCode.MALFORMED_TOPOLOGY,
    ErrorCode.INVALID_REQUEST,
    ErrorCode.NOT_FOUND,
    ErrorCode.PLAN_RUNNING,
    ErrorCode.TOO_LARGE,
    ErrorCode.BUSY
  })
  ForbiddenPairs putForbiddenLinks(
      @PathVariable @Parameter(example = "demo") String name,
      ReadParameters parameters,
      HttpServletRequest request)
      throws IOException {
    Overlay overlay = overlays.named(name);
    Reading reading = uploads.read(request, parameters, false).reading();
    return answer(overlay, forbidden.replace(overlay, reading.topology()), reading);
  }

  @PatchMapping
  @Operation(
      summary = "Forbid or allow some pairs",
      description = "The others stay as they are, also when several clients do this at once.")
  @RequestBody(
      required = true,
      description = "A change. Direction is ignored.",
      content =
          @Content(
              mediaType = "application/json",
              schema = @Schema(type = "object", implementation = Object.class),
              examples = @ExampleObject("{\"add\": [[\"n3\", \"n34\"]], \"remove\": []}")))
  @Problems({
    ErrorCode.MALFORMED_TOPOLOGY,
    ErrorCode.INVALID_REQUEST,
    ErrorCode.NOT_FOUND,
    ErrorCode.PLAN_RUNNING,
    ErrorCode.TOO_LARGE,
    ErrorCode.BUSY
  })
  ForbiddenPairs changeForbiddenLinks(
      @PathVariable @Parameter(example = "demo") String name, HttpServletRequest request)
      throws IOException {
    Overlay overlay = overlays.named(name);
    Reading reading = uploads.read(request, ReadParameters.NONE, false).reading();
    if (!(reading.target() instanceof Target.Change change)) {
      throw Refusal.invalid(
          "This takes a change, such as {\"add\": [[\"a\", \"b\"]]}. To replace all pairs, use"
              + " PUT.");
    }
    return answer(overlay, forbidden.change(overlay, change), reading);
  }

  private ForbiddenPairs answer(Overlay overlay, Topology pairs, Reading reading) {
    Topology current = topologies.current(overlay).topology().undirected();
    List<String> warnings = new ArrayList<>(reading.warnings());
    List<String> strangers = pairs.names().notIn(current.names());
    if (!strangers.isEmpty()) {
      warnings.add(
          "The overlay has no node "
              + Refusal.sample(strangers)
              + ". Their pairs are kept, since they may join later.");
    }
    Topology known = pairs.on(current.names());
    int existing = known.linkCount() - known.minus(current).length;
    if (existing > 0) {
      warnings.add(
          "Of these pairs, "
              + existing
              + (existing == 1 ? " has a link, which stays" : " have links, which stay")
              + " until a target or an intent drops them.");
    }
    return new ForbiddenPairs(pairs.linkCount(), warnings);
  }

  @GetMapping
  @Operation(summary = "Download the forbidden pairs")
  @ApiResponse(
      responseCode = "200",
      description = "The pairs as a topology, in node-link JSON by default",
      content = @Content(schema = @Schema(implementation = Downloads.NodeLinkTopology.class)))
  @Problems({ErrorCode.INVALID_REQUEST, ErrorCode.NOT_FOUND})
  void getForbiddenLinks(
      @PathVariable @Parameter(example = "demo") String name,
      @RequestParam(defaultValue = "JSON") Format format,
      HttpServletResponse response)
      throws IOException {
    Downloads.send(forbidden.of(overlays.named(name).id()), format, response);
  }

  @DeleteMapping
  @ResponseStatus(HttpStatus.NO_CONTENT)
  @Operation(summary = "Allow every pair again")
  @Problems(ErrorCode.NOT_FOUND)
  void deleteForbiddenLinks(@PathVariable @Parameter(example = "demo") String name) {
    forbidden.delete(overlays.named(name));
  }
}
