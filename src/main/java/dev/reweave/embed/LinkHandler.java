package dev.reweave.embed;

import java.time.Duration;
import java.util.Optional;

/**
 * Makes a program's own connections follow the node's links. Parallel links to one peer are one
 * connection.
 *
 * <p>Calls for one peer come in turn, and those for different peers at once, on the node's threads.
 * Each must be safe to repeat. One that takes longer than {@code reweave.node.hook-timeout} is
 * interrupted, and counts as failed.
 */
public interface LinkHandler {
  /**
   * A first link to the peer is about to be made, the node has started, or the peer's address or
   * attributes have changed. Return once the connection works. If this throws, the step aborts and
   * the old link stays; for a link that exists already, it is called again every 5 s.
   */
  void up(Peer peer) throws Exception;

  /**
   * The last link to the peer is being replaced, and the new one is up at both ends. Return once no
   * traffic uses the old connection. The step goes on even if this throws.
   */
  default void retiring(Peer peer) throws Exception {}

  /**
   * No link to the peer is left, also after a failed {@link #up}. If this throws, it is called
   * again every 5 s.
   */
  void down(Peer peer) throws Exception;

  /**
   * Tests whether the connection carries traffic, and throws if it does not. It is called every
   * {@code reweave.node.check-interval} once {@link #up} has returned, and whenever a step relies
   * on the link. It may run beside other calls for the same peer, and is interrupted after {@code
   * reweave.node.check-timeout}. Unless a handler overrides it, the links' health is UNKNOWN.
   *
   * @return the round trip, if it has measured one
   */
  default Optional<Duration> check(Peer peer) throws Exception {
    return Optional.empty();
  }
}
