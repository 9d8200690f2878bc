package dev.reweave.http.access;

import java.net.InetSocketAddress;
import java.util.Optional;

/**
 * A connection to a server. One object serves all its requests, so that its owner is looked up
 * once.
 */
public final class ClientConnection {
  private final InetSocketAddress client;
  private final InetSocketAddress server;
  private volatile Optional<String> owner = Optional.empty();

  public ClientConnection(InetSocketAddress client, InetSocketAddress server) {
    this.client = client;
    this.server = server;
  }

  /** A host calls its own address from that same address. */
  boolean isWithinHost() {
    return client.getAddress().isLoopbackAddress()
        || client.getAddress().equals(server.getAddress());
  }

  /** The id of the user whose socket it is. */
  Optional<String> owner() {
    if (owner.isEmpty()) {
      owner = SocketTable.ownerOf(client, server);
    }
    return owner;
  }
}
