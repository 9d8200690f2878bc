package dev.reweave.http.spring;

import dev.reweave.http.access.ClientConnection;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.net.InetSocketAddress;
import org.apache.catalina.connector.Request;
import org.apache.catalina.connector.Response;
import org.apache.catalina.valves.ValveBase;

/**
 * Notes a connection's true ends, before Tomcat's support for proxies replaces them by what headers
 * say.
 */
final class ConnectionValve extends ValveBase {
  static final String ATTRIBUTE = ClientConnection.class.getName();

  ConnectionValve() {
    super(true);
  }

  static ClientConnection connectionOf(HttpServletRequest request) {
    return new ClientConnection(
        new InetSocketAddress(request.getRemoteAddr(), request.getRemotePort()),
        new InetSocketAddress(request.getLocalAddr(), request.getLocalPort()));
  }

  @Override
  public void invoke(Request request, Response response) throws IOException, ServletException {
    request.setAttribute(ATTRIBUTE, connectionOf(request));
    getNext().invoke(request, response);
  }
}
