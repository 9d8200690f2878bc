package dev.reweave.embed;

import dev.reweave.agent.links.LinkDriver;
import dev.reweave.agent.links.Neighbour;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;

/** Passes the agent's events on to a program's handler. */
record HandlerDriver(LinkHandler handler) implements LinkDriver {
  private record KnownPeer(String name, String key, String address, Map<String, String> attributes)
      implements Peer {}

  static Peer peerOf(Neighbour neighbour) {
    return new KnownPeer(
        neighbour.name(), neighbour.key(), neighbour.address(), neighbour.attributes());
  }

  @Override
  public void up(Neighbour peer) throws Exception {
    handler.up(peerOf(peer));
  }

  @Override
  public void retiring(Neighbour peer) throws Exception {
    handler.retiring(peerOf(peer));
  }

  @Override
  public void down(Neighbour peer) throws Exception {
    handler.down(peerOf(peer));
  }

  @Override
  public Optional<Duration> check(Neighbour peer) throws Exception {
    return handler.check(peerOf(peer));
  }

  @Override
  public boolean checks() {
    try {
      return handler.getClass().getMethod("check", Peer.class).getDeclaringClass()
          != LinkHandler.class;
    } catch (NoSuchMethodException impossible) {
      throw new IllegalStateException(impossible);
    }
  }
}
