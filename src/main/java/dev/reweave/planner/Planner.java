package dev.reweave.planner;

import dev.reweave.primitive.Steps;
import dev.reweave.topology.Topology;
import java.util.List;

/** Finds steps from a source to a target. The same input always gives the same steps. */
public final class Planner {
  private Planner() {}

  /** Source and target must be connected, on the same nodes, and both directed or both not. */
  public static Solution plan(
      Topology source, Topology target, Strategy strategy, Monitor monitor) {
    Instance instance = new Instance(source, target, monitor);
    monitor.entered(Monitor.Phase.BASELINE);
    Steps steps = new PaperAlgorithm(instance).steps;
    monitor.entered(Monitor.Phase.REPLAYING);
    Replay replay = Replay.of(instance, steps);
    return new Solution(
        steps,
        new Figures(
            instance.missing.length,
            instance.excess.length,
            steps.size(),
            instance.trivialBound(),
            steps.size(),
            replay.peakDegree(),
            replay.rounds()),
        List.of());
  }
}
