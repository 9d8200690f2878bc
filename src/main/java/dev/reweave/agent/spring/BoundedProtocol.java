package dev.reweave.agent.spring;

import static java.util.Objects.requireNonNull;

import dev.reweave.agent.transport.ConnectionTable;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.channels.SocketChannel;
import org.apache.coyote.http11.Http11NioProtocol;
import org.apache.tomcat.util.net.NioEndpoint;
import org.jspecify.annotations.Nullable;

/**
 * Tomcat's HTTP, with its connections in the node's {@link ConnectionTable}. Tomcat makes it by
 * name, so it must be public.
 */
public final class BoundedProtocol extends Http11NioProtocol {
  public BoundedProtocol() {
    super(new Endpoint());
  }

  void boundBy(ConnectionTable connections) {
    ((Endpoint) getEndpoint()).table = connections;
  }

  private static final class Endpoint extends NioEndpoint {
    private volatile @Nullable ConnectionTable table;

    @Override
    protected boolean setSocketOptions(SocketChannel socket) {
      if (socket.socket().getRemoteSocketAddress() instanceof InetSocketAddress remote) {
        requireNonNull(table).opened(remote, socket::isOpen, () -> shutDown(socket));
      }
      return super.setSocketOptions(socket);
    }

    /** Tomcat then sees the connection end, and frees it on its own threads. */
    private static void shutDown(SocketChannel socket) {
      try {
        socket.shutdownInput();
        socket.shutdownOutput();
      } catch (IOException closedAlready) {
        // Nothing is left to free.
      }
    }
  }
}
