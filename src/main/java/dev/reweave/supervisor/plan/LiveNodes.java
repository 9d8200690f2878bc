package dev.reweave.supervisor.plan;

import dev.reweave.protocol.trust.Policy;
import dev.reweave.supervisor.overlay.Overlay;
import dev.reweave.topology.NodeNames;
import dev.reweave.topology.reach.Linkability;
import java.util.List;
import java.util.Map;

/**
 * What planning needs from the agents of an AGENTS overlay.
 *
 * @deprecated Planning no longer asks it.
 */
@Deprecated
public interface LiveNodes {
  /** Brings the overlay's topology up to date with its nodes, and returns warnings for the plan. */
  List<String> refresh(Overlay overlay);

  /** Each node's own limit, by node id. */
  int[] linkLimits(Overlay overlay, NodeNames names);

  /** The members that did not answer the last {@link #refresh}. */
  default List<String> silent(Overlay overlay) {
    return List.of();
  }

  /** The members without which no one would refuse another for want of an admission. */
  default List<String> atOdds(Overlay overlay) {
    return List.of();
  }

  /** By the name of the member. */
  default Map<String, Policy> policies(Overlay overlay) {
    return Map.of();
  }

  /** Which pairs can be linked, by node id. */
  default Linkability linkability(Overlay overlay, NodeNames names) {
    return Linkability.ALL;
  }
}
