package dev.reweave.supervisor.plan.routes;

import dev.reweave.http.spring.Page;
import dev.reweave.http.spring.Problems;
import dev.reweave.refusal.ErrorCode;
import dev.reweave.supervisor.overlay.HeapBudget;
import dev.reweave.supervisor.overlay.Overlay;
import dev.reweave.supervisor.overlay.Overlays;
import dev.reweave.supervisor.overlay.Topologies;
import dev.reweave.supervisor.plan.Plan;
import dev.reweave.supervisor.plan.lifecycle.PlanLifecycle;
import dev.reweave.supervisor.plan.service.Neighbourhood;
import dev.reweave.supervisor.plan.storage.PlanTopologies;
import dev.reweave.topology.Topology;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.Min;
import org.jspecify.annotations.Nullable;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** The routes that show a part of an overlay or a plan. */
@RestController
@RequestMapping("/api/v1")
record NeighbourhoodRoutes(
    Overlays overlays,
    Topologies topologies,
    PlanLifecycle plans,
    PlanTopologies ends,
    HeapBudget heap) {
  private static final String LIMIT = "The most nodes.";
  private static final int MOST_NODES = 2000;

  @GetMapping("/overlays/{name}/neighbourhood")
  @Tag(name = "Overlays")
  @Operation(summary = "Read the part of an overlay round one node")
  @Problems({ErrorCode.INVALID_REQUEST, ErrorCode.NOT_FOUND, ErrorCode.TOO_LARGE, ErrorCode.BUSY})
  Neighbourhood getNeighbourhood(
      @PathVariable @Parameter(example = "demo") String name,
      @RequestParam(required = false)
          @Parameter(description = "The centre; by default the first node.")
          @Nullable String node,
      @RequestParam(defaultValue = Page.DEFAULT_LIMIT)
          @Parameter(description = LIMIT)
          @Min(1)
          @Max(MOST_NODES)
          int limit)
      throws InterruptedException {
    Overlay overlay = overlays.named(name);
    // Once for the topology, and once for the search.
    try (HeapBudget.Share unused =
        heap.awaitRoomToSend(overlay.nodeCount(), 2L * overlay.edgeCount())) {
      Topology now = topologies.current(overlays.withId(overlay.id())).topology();
      return Neighbourhood.of(now, now, node, limit);
    }
  }

  @GetMapping("/plans/{id}/neighbourhood")
  @Tag(name = "Plans")
  @Operation(summary = "Read some of a plan's changed links, with what surrounds them")
  @Problems({ErrorCode.INVALID_REQUEST, ErrorCode.NOT_FOUND, ErrorCode.TOO_LARGE, ErrorCode.BUSY})
  Neighbourhood getPlanNeighbourhood(
      @PathVariable @Parameter(description = PlanRoutes.ID) String id,
      @RequestParam(required = false)
          @Parameter(description = "The centre; by default the first links that change.")
          @Nullable String node,
      @RequestParam(defaultValue = Page.DEFAULT_LIMIT)
          @Parameter(description = LIMIT)
          @Min(1)
          @Max(MOST_NODES)
          int limit)
      throws InterruptedException {
    Plan plan = plans.withId(id);
    PlanTopologies.Sizes sizes = ends.sizes(plan);
    try (HeapBudget.Share unused = heap.awaitRoomToSend(sizes.nodes(), 2 * sizes.links())) {
      return Neighbourhood.of(
          ends.topology(plan, PlanTopologies.Side.SOURCE),
          ends.topology(plan, PlanTopologies.Side.TARGET),
          node,
          limit);
    }
  }
}
