package dev.reweave.supervisor.fleet.observed;

import dev.reweave.protocol.observed.Observations;
import dev.reweave.supervisor.overlay.Overlay;
import dev.reweave.topology.Topology;
import java.util.Map;

/**
 * Every bean of this type is told of each check of an overlay's agents, under the overlay's lock.
 */
public interface ObservationListener {
  /** Only the members that have reported are in {@code byName}. */
  void observed(
      Overlay locked,
      Topology topology,
      Map<String, Reported> byName,
      Map<String, String> namesByKey);

  /** What one member has said of itself, and of what it sees. */
  record Reported(Map<String, String> attributes, Observations seen) {}
}
