package dev.reweave.supervisor.intent;

import dev.reweave.host.LimitedLog;
import dev.reweave.protocol.trust.Policy;
import dev.reweave.supervisor.overlay.HeapBudget;
import dev.reweave.supervisor.overlay.Overlay;
import dev.reweave.supervisor.overlay.Overlays;
import dev.reweave.supervisor.overlay.Topologies;
import dev.reweave.supervisor.overlay.health.HealthChecks;
import dev.reweave.supervisor.plan.LiveNodes;
import dev.reweave.supervisor.plan.routes.Destinations;
import dev.reweave.supervisor.plan.routes.PlanControl;
import dev.reweave.supervisor.plan.routes.PlanIntake;
import dev.reweave.supervisor.plan.storage.PlanRequest;
import dev.reweave.supervisor.plan.storage.PlanRows;
import dev.reweave.supervisor.plan.storage.Retention;
import dev.reweave.topology.Refusal;
import dev.reweave.topology.Target;
import dev.reweave.topology.Topology;
import dev.reweave.web.Problem;
import dev.reweave.web.ProblemCode;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Component;

/**
 * Looks at each overlay that has an intent, and does what its {@link Steward} decides. Every
 * supervisor may: only one write counts for each turn, and a plan runs under its own lease.
 */
@Component
class IntentWatch {
  private static final int PLANS_KEPT = 20;

  private static final Set<ProblemCode> PASSING =
      Set.of(ProblemCode.STALE_PLAN, ProblemCode.PLAN_RUNNING, ProblemCode.NOT_FOUND);

  private final LimitedLog faults = LimitedLog.forFaults(IntentWatch.class);
  private final Intents intents;
  private final Overlays overlays;
  private final Topologies topologies;
  private final LiveNodes nodes;
  private final PlanRows plans;
  private final PlanIntake intake;
  private final Destinations destinations;
  private final PlanControl control;
  private final Retention retention;
  private final HeapBudget heap;
  private final HealthChecks checks;

  /** Spares loading a topology while nothing has changed. */
  private final Map<String, Rest> rests = new HashMap<>();

  private record Glance(
      Overlay overlay,
      long turn,
      Set<String> silent,
      Set<String> drained,
      Set<String> atOdds,
      Map<String, Policy> policies,
      boolean drainIsPaused,
      Sight.@Nullable OwnPlan plan) {
    Glance at(long otherTurn) {
      return new Glance(overlay, otherTurn, silent, drained, atOdds, policies, drainIsPaused, plan);
    }
  }

  private record Rest(Glance glance, long until) {}

  IntentWatch(
      Intents intents,
      Overlays overlays,
      Topologies topologies,
      LiveNodes nodes,
      PlanRows plans,
      PlanIntake intake,
      Destinations destinations,
      PlanControl control,
      Retention retention,
      HeapBudget heap,
      HealthChecks checks) {
    this.checks = checks;
    this.intents = intents;
    this.overlays = overlays;
    this.topologies = topologies;
    this.nodes = nodes;
    this.plans = plans;
    this.intake = intake;
    this.destinations = destinations;
    this.control = control;
    this.retention = retention;
    this.heap = heap;
  }

  @Scheduled(fixedDelay = 500)
  void lookAtAll() {
    List<String> ids = intents.overlayIds();
    rests.keySet().retainAll(Set.copyOf(ids));
    for (String id : ids) {
      try {
        Overlay overlay = overlays.withId(id);
        intents.of(overlay).ifPresent(intent -> lookAt(overlay, intent));
      } catch (RuntimeException fault) {
        if (!(fault instanceof Problem problem && PASSING.contains(problem.code()))) {
          faults.write("Cannot look after the intent of overlay {}: {}", id, fault.toString());
        }
      }
    }
  }

  private void lookAt(Overlay seen, Intents.Intent intent) {
    // The plan is read first, so that one that has ended is seen with all that it has changed.
    Sight.OwnPlan plan = plans.latestByIntent(seen).map(Sight.OwnPlan::of).orElse(null);
    Overlay overlay = overlays.withId(seen.id());
    // Before the members' states, so that these are no older.
    long checkedAt = checks.checkedAt(overlay.id()).toEpochMilli();
    Glance glance =
        new Glance(
            overlay,
            intent.turn(),
            Set.copyOf(nodes.silent(overlay)),
            intents.drainedOf(overlay),
            Set.copyOf(nodes.atOdds(overlay)),
            nodes.policies(overlay),
            intents.hasPausedDrain(overlay),
            plan);
    long now = System.currentTimeMillis();
    Rest rest = rests.get(overlay.id());
    if (rest != null && rest.glance.equals(glance) && now < rest.until) {
      return;
    }
    try (HeapBudget.Share share = heap.emptyShare()) {
      share.holdNow(overlay.nodeCount(), 2L * overlay.edgeCount());
      Topologies.Revision base = topologies.current(overlay);
      Decision decision =
          Steward.decide(
              intent.wish(),
              intent.memory(),
              sightOf(glance, checkedAt, base.topology(), intent.wish()),
              now);
      Optional<Intents.Intent> stored =
          intents.advance(overlay, intent, decision.state(), decision.detail(), decision.memory());
      if (stored.isPresent()) {
        rests.put(overlay.id(), new Rest(glance.at(stored.get().turn()), decision.lookAgainAt()));
        act(overlay, base.number(), stored.get(), decision.action());
      }
    }
  }

  private Sight sightOf(Glance glance, long checkedAt, Topology topology, Wish wish) {
    glance.drained.stream()
        .filter(node -> topology.names().id(node) < 0)
        .forEach(node -> intents.forgetDrain(glance.overlay, node));
    return new Sight(
        topology,
        destinations.linkabilityOf(glance.overlay, topology.names(), wish.maxDegree()),
        destinations.maxLinks(),
        glance.silent,
        checkedAt,
        Stream.concat(glance.drained.stream(), glance.atOdds.stream()).collect(Collectors.toSet()),
        glance.overlay.runningPlan() != null || glance.drainIsPaused,
        glance.plan);
  }

  private void act(
      Overlay overlay, long revision, Intents.Intent intent, Decision.@Nullable Action action) {

    if (action instanceof Decision.CancelPlan cancel) {
      control.cancel(cancel.id());
    } else if (action instanceof Decision.MakePlan make) {
      Wish wish = intent.wish();
      PlanRequest request =
          new PlanRequest(
              make.strategy(),
              wish.maxDegree(),
              true,
              wish.stepsPerSecond(),
              revision,
              null,
              "intent",
              make.avoided(),
              false,
              false,
              false,
              intent.turn());
      try (HeapBudget.Share share = heap.emptyShare()) {
        intake.submitForIntent(
            overlay,
            wish.shape(),
            new Target.Whole(make.target()),
            List.of(),
            make.spared(),
            request,
            share);
        retention.keepLatestByIntent(overlay, PLANS_KEPT);
      } catch (Refusal refusal) {
        setBack(overlay, intent, refusal.detail());
      } catch (Problem problem) {
        if (!PASSING.contains(problem.code())) {
          setBack(overlay, intent, String.valueOf(problem.getMessage()));
        }
      }
    }
  }

  /** For what the steward cannot foresee, such as a plan that is too large for the heap. */
  private void setBack(Overlay overlay, Intents.Intent intent, String cause) {
    Memory memory = intent.memory().setBack(cause, System.currentTimeMillis());
    intents.advance(overlay, intent, IntentState.BLOCKED, memory.explainSetback(), memory);
  }
}
