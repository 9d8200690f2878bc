package dev.reweave.agent.links;

import java.time.Duration;
import java.util.Optional;

/**
 * What a link means on this host: a hook, the mesh, or a program's own connections. Its calls are
 * the link hook's events.
 */
public interface LinkDriver {
  void up(Neighbour peer) throws Exception;

  default void retiring(Neighbour peer) throws Exception {}

  void down(Neighbour peer) throws Exception;

  /** Throws if the link carries no traffic, and returns its round trip if it has measured one. */
  default Optional<Duration> check(Neighbour peer) throws Exception {
    return Optional.empty();
  }

  /** Whether {@link #check} tells anything. */
  default boolean checks() {
    return false;
  }

  /**
   * The share of round trips to a neighbour that are lost, if it measures that. It must not block.
   */
  default Optional<Double> lossPercent(String peerKey) {
    return Optional.empty();
  }
}
