package dev.reweave.supervisor.requests;

import java.io.IOException;
import java.util.Optional;
import org.apache.coyote.Processor;
import org.apache.coyote.Request;
import org.apache.coyote.http11.Http11NioProtocol;
import org.apache.coyote.http11.Http11Processor;
import org.apache.tomcat.util.net.AbstractEndpoint.Handler.SocketState;
import org.apache.tomcat.util.net.SocketWrapperBase;

/** Tomcat's HTTP, with each request's socket within reach. Tomcat makes it by name. */
public final class SocketProtocol extends Http11NioProtocol {
  /** Tomcat keeps the notes up to 16 for itself. */
  private static final int NOTE = 20;

  /** Empty under HTTP/2, whose requests share a socket. */
  static Optional<SocketWrapperBase<?>> socketOf(Request request) {
    return request.getNote(NOTE) instanceof SocketWrapperBase<?> socket
        ? Optional.of(socket)
        : Optional.empty();
  }

  @Override
  protected Processor createProcessor() {
    return new Http11Processor(this, getAdapter()) {
      @Override
      public SocketState service(SocketWrapperBase<?> socket) throws IOException {
        getRequest().setNote(NOTE, socket);
        return super.service(socket);
      }
    };
  }
}
