package dev.reweave.supervisor.requests;

import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import org.apache.tomcat.util.net.SocketWrapperBase;
import org.jspecify.annotations.Nullable;

/** Tells whether anyone still waits for the answer to a request whose body has been read. */
public final class Client {
  static final String ATTRIBUTE = Client.class.getName();

  private final @Nullable SocketWrapperBase<?> socket;
  private boolean gone;

  Client(@Nullable SocketWrapperBase<?> socket) {
    this.socket = socket;
  }

  public static Client of(HttpServletRequest request) {
    return request.getAttribute(ATTRIBUTE) instanceof Client client ? client : new Client(null);
  }

  /**
   * A read without waiting shows the connection's end. Bytes of a next request stay in Tomcat's
   * buffer.
   */
  public synchronized boolean waits() {
    try {
      if (socket != null && !gone) {
        socket.isReadyForRead();
      }
    } catch (IOException closed) {
      gone = true;
    }
    return !gone;
  }
}
