package dev.reweave.protocol;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;

/** What nodes store in a simulated run, for the tests of storage. */
public final class SimulatedStates {
  private SimulatedStates() {}

  /** In order, each state of the node that has changed most often. */
  public static List<NodeState> ofBusiestNode(Random random) {
    Map<String, List<NodeState>> states = new TreeMap<>();
    Simulation simulation = new Simulation(random, true, null);
    simulation.cluster.onStore =
        (key, state) -> states.computeIfAbsent(key, first -> new ArrayList<>()).add(state);
    simulation.run();
    return states.values().stream().max(Comparator.comparingInt(List::size)).orElseThrow();
  }
}
