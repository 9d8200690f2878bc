package dev.reweave.supervisor.plan.service;

import dev.reweave.planner.constraints.Avoidance;
import dev.reweave.planner.constraints.Constraints;
import dev.reweave.planner.constraints.FailureRules;
import dev.reweave.supervisor.overlay.HeapBudget;
import dev.reweave.supervisor.overlay.LimitSettings;
import dev.reweave.supervisor.overlay.Overlay;
import dev.reweave.supervisor.overlay.Overlays;
import dev.reweave.supervisor.overlay.Topologies;
import dev.reweave.supervisor.plan.conditions.ConditionSources;
import dev.reweave.supervisor.plan.conditions.Conditions;
import dev.reweave.supervisor.plan.storage.PlanRequest;
import dev.reweave.topology.Shape;
import dev.reweave.topology.Target;
import dev.reweave.topology.Topology;
import dev.reweave.topology.latency.Latency;
import dev.reweave.topology.reach.Demands;
import dev.reweave.topology.reach.Linkability;
import dev.reweave.topology.walk.CommonNodes;
import dev.reweave.web.Problem;
import dev.reweave.web.ProblemCode;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Works out the topology that a target means for an overlay as it is now. Stores nothing. */
@Component
public class Destinations {
  private final Overlays overlays;
  private final Topologies topologies;
  private final ConditionSources sources;
  private final HeapBudget heap;
  private final int maxLinks;
  private final Object drawing = new Object();
  private final Object searching = new Object();

  /** Where a plan would start, and where it would lead without the avoided nodes. */
  public record Destination(
      Topologies.Revision base,
      Avoidance avoidance,
      Latency.@Nullable LatencyChange latency,
      List<String> warnings) {}

  Destinations(
      Overlays overlays,
      Topologies topologies,
      ConditionSources sources,
      HeapBudget heap,
      LimitSettings limits) {
    this.overlays = overlays;
    this.topologies = topologies;
    this.sources = sources;
    this.heap = heap;
    maxLinks = Math.min(limits.toLimits().links(), heap.mostLinks());
  }

  /**
   * The {@code avoidedIfPossible} nodes are avoided wherever the target can be reached without
   * them.
   */
  public Destination of(
      Overlay overlay,
      Target wanted,
      List<String> readingWarnings,
      List<String> avoidedIfPossible,
      PlanRequest request,
      HeapBudget.Share share) {
    List<String> warnings = new ArrayList<>(readingWarnings);
    warnings.addAll(sources.refresh(overlay));
    Conditions conditions = sources.read(overlay);
    share.holdNow(overlay.nodeCount(), overlay.edgeCount());
    Topologies.Revision base = topologies.current(overlays.withId(overlay.id()));
    requirePlannable(base.topology());
    requireRevision(request, base.number());
    CommonNodes fitted =
        request.commonNodes()
            ? CommonNodes.of(wanted, base.topology())
            : new CommonNodes(wanted, List.of());
    warnings.addAll(fitted.warnings());
    Linkability linkability = conditions.linkability(base.topology().names(), request.maxDegree());
    Topology target = resolve(fitted.target(), base.topology(), linkability, share);
    warnings.addAll(policyLinksIn(target, fitted.target(), base.topology(), linkability));
    warnings.addAll(wanted.warningsOver(base.topology()));
    Avoidance avoidance =
        Avoidance.of(
            base.topology(),
            target,
            request.avoid(),
            Stream.of(conditions.silent(), avoidedIfPossible, conditions.unadmitted())
                .flatMap(List::stream)
                .toList(),
            request.partial(),
            linkability);
    FailureRules.requireDispensable(
        base.topology(),
        avoidance.target(),
        Constraints.NONE.with(linkability).avoiding(avoidance.avoided(), base.topology().names()));
    warnings.addAll(AvoidanceWarnings.of(avoidance, conditions));

    return new Destination(
        base,
        avoidance,
        Latency.LatencyChange.of(
                conditions.failing().removedFrom(base.topology()),
                conditions.failing().removedFrom(avoidance.target()),
                linkability.roundTrips())
            .orElse(null),
        warnings);
  }

  /** For a caller that holds a share of the heap for the result already. */
  public Topology draw(Target wanted, Topology source, Linkability linkability) {
    synchronized (lockFor(wanted)) {
      return wanted.resolve(source, maxLinks, linkability);
    }
  }

  /**
   * A shape's size is known only once it is drawn. One drawing at a time fits the part of the heap
   * that the budget leaves free. A search by round trips needs little memory, but both cores and
   * much time, so it waits only for its like.
   */
  private Object lockFor(Target wanted) {
    return isSearch(wanted) ? searching : drawing;
  }

  private Topology resolve(
      Target wanted, Topology source, Linkability linkability, HeapBudget.Share share) {
    synchronized (lockFor(wanted)) {
      Topology target = draw(wanted, source, linkability);
      heap.requireRoomToPlan(source, target);
      share.holdNow(0, target.linkCount());
      return target;
    }
  }

  private static boolean isSearch(Target wanted) {
    return wanted instanceof Shape shape && shape.kind().followsRoundTrips();
  }

  /** A warning, if a shape has more links than it would have without the nodes' policies. */
  private List<String> policyLinksIn(
      Topology target, Target wanted, Topology source, Linkability linkability) {
    if (!(wanted instanceof Shape) || isSearch(wanted) || !linkability.demands().any()) {
      return List.of();
    }
    int more;
    synchronized (drawing) {
      more =
          target.linkCount()
              - wanted.over(source, maxLinks, linkability.with(Demands.NONE)).linkCount();
    }
    return more == 0
        ? List.of()
        : List.of(
            "The nodes' policies keep "
                + more
                + (more == 1 ? " link" : " links")
                + " that the shape does not have.");
  }

  private static void requirePlannable(Topology current) {
    if (current.nodeCount() == 0) {
      throw new Problem(ProblemCode.INVALID_STATE, "All nodes have left this overlay. Delete it.");
    }
    Target.requireConnected(current, "overlay", "No primitive can join them; an invitation can.");
  }

  static void requireRevision(PlanRequest request, long revision) {
    if (request.baseRevision() != null && request.baseRevision() != revision) {
      throw new Problem(
          ProblemCode.STALE_PLAN,
          "The overlay is at revision "
              + revision
              + ", not "
              + request.baseRevision()
              + ". Read it again.");
    }
  }
}
