package dev.reweave.supervisor.plan.routes;

import dev.reweave.format.text.Format;
import dev.reweave.http.spring.Page;
import dev.reweave.http.spring.Problems;
import dev.reweave.refusal.ErrorCode;
import dev.reweave.supervisor.overlay.Downloads;
import dev.reweave.supervisor.overlay.HeapBudget;
import dev.reweave.supervisor.plan.Plan;
import dev.reweave.supervisor.plan.lifecycle.PlanLifecycle;
import dev.reweave.supervisor.plan.service.LinkChange;
import dev.reweave.supervisor.plan.storage.PlanChanges;
import dev.reweave.supervisor.plan.storage.PlanTopologies;
import dev.reweave.topology.NodeNames;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.Min;
import java.io.IOException;
import java.util.stream.IntStream;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** The routes that show where a plan starts and ends. */
@RestController
@RequestMapping("/api/v1/plans/{id}")
@Tag(name = "Plans")
record PlanTopologyRoutes(
    PlanLifecycle plans, PlanTopologies ends, PlanChanges changes, HeapBudget heap) {

  @GetMapping("/topology")
  @Operation(summary = "Download the topology that a plan starts from or leads to")
  @ApiResponse(
      responseCode = "200",
      description = "The topology, as node-link JSON by default",
      content = @Content(schema = @Schema(implementation = Downloads.NodeLinkTopology.class)))
  @Problems({ErrorCode.INVALID_REQUEST, ErrorCode.NOT_FOUND, ErrorCode.BUSY})
  void getPlanTopology(
      @PathVariable @Parameter(description = PlanRoutes.ID) String id,
      @RequestParam(defaultValue = "TARGET") PlanTopologies.Side side,
      @RequestParam(defaultValue = "JSON") Format format,
      HttpServletResponse response)
      throws IOException, InterruptedException {
    Plan plan = plans.withId(id);
    PlanTopologies.Sizes sizes = ends.sizes(plan);
    try (HeapBudget.Share unused = heap.awaitRoomToSend(sizes.nodes(), sizes.links())) {
      Downloads.send(ends.topology(plan, side), format, response);
    }
  }

  @GetMapping("/changes")
  @Operation(summary = "List the links that a plan adds, and then those it removes")
  @Problems({ErrorCode.INVALID_REQUEST, ErrorCode.NOT_FOUND})
  Page<LinkChange> getChanges(
      @PathVariable @Parameter(description = PlanRoutes.ID) String id,
      @RequestParam(defaultValue = "0") @Min(0) int offset,
      @RequestParam(defaultValue = Page.DEFAULT_LIMIT) @Min(1) @Max(Page.MAX_LIMIT) int limit) {
    Plan plan = plans.withId(id);
    PlanTopologies.Sizes sizes = ends.sizes(plan);
    NodeNames names = ends.names(plan);
    int total = sizes.missing() + sizes.excess();
    long[] links = changes.between(plan, offset, (int) Math.min(total, (long) offset + limit));
    return new Page<>(
        IntStream.range(0, links.length)
            .mapToObj(at -> LinkChange.of(offset + at < sizes.missing(), links[at], names))
            .toList(),
        offset,
        total);
  }
}
