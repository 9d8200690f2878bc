package dev.reweave.embed;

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
}
