package dev.reweave.embed;

import dev.reweave.planner.Monitor;
import dev.reweave.planner.Strategy;
import dev.reweave.planner.constraints.Constraints;
import dev.reweave.planner.pipeline.Planner;
import dev.reweave.primitive.Step;
import dev.reweave.primitive.Steps;
import dev.reweave.rules.OverlayRules;
import dev.reweave.targets.Target;
import dev.reweave.topology.Topology;
import java.util.List;
import java.util.stream.IntStream;

/** Plans between two topologies, with no supervisor. */
public final class Plans {
  private Plans() {}

  /**
   * The steps from one topology to another, by the names of their nodes. {@link Topology#ofPairs}
   * makes a topology, and {@link dev.reweave.format.TopologyReader} reads one.
   *
   * @throws IllegalArgumentException unless both are connected and have the same nodes and
   *     direction
   */
  public static List<Step<String>> between(Topology source, Topology target, Strategy strategy) {
    Target.requireConnected(source, "source", "Join them.");
    Topology checked =
        new Target.Whole(target).resolve(source, Integer.MAX_VALUE, OverlayRules.NONE);
    Steps steps = Planner.plan(source, checked, strategy, Constraints.NONE, Monitor.NONE).steps();
    return IntStream.range(0, steps.size())
        .mapToObj(index -> steps.get(index).map(source.names()::name))
        .toList();
  }
}
