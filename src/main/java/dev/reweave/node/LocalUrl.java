package dev.reweave.node;

import dev.reweave.host.Causes;
import java.io.IOException;
import java.net.InetAddress;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.Properties;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.boot.web.server.Ssl;
import org.springframework.boot.web.server.autoconfigure.ServerProperties;
import org.springframework.boot.web.server.context.WebServerInitializedEvent;
import org.springframework.context.event.EventListener;
import org.springframework.stereotype.Component;

/**
 * Where an agent listens on its own host. Its public address may lead elsewhere from there, and its
 * arguments may override its folder's settings, so it notes the URL in the folder.
 */
@Component
class LocalUrl {
  private static final Logger LOG = LoggerFactory.getLogger(LocalUrl.class);

  private final NodeFolder folder;
  private final ServerProperties server;

  LocalUrl(NodeFolder folder, ServerProperties server) {
    this.folder = folder;
    this.server = server;
  }

  @EventListener
  void note(WebServerInitializedEvent started) {
    // The management server, if it has a port of its own.
    if (started.getApplicationContext().getServerNamespace() != null) {
      return;
    }
    try {
      folder.storeLocalUrl(
          urlOf(
              Ssl.isEnabled(server.getSsl()) ? "https" : "http",
              server.getAddress(),
              started.getWebServer().getPort(),
              server.getServlet().getContextPath()));
    } catch (IOException failed) {
      // The agent starts all the same, so that its health can name a full disk.
      LOG.warn(
          "Commands may not find this agent, since it cannot note its URL: {}",
          Causes.describe(failed));
    }
  }

  /** For an agent that has yet to start, or is of a release that notes nothing. */
  static String guess(Properties settings) throws IOException {
    String address = settings.getProperty("reweave.node.address", "");
    String port = settings.getProperty("server.port", "");
    return !address.startsWith("https:") && port.matches("\\d{1,5}")
        ? urlOf(
            "http",
            InetAddress.getByName(settings.getProperty("server.address", "127.0.0.1")),
            Integer.parseInt(port),
            settings.getProperty("server.servlet.context-path"))
        : address;
  }

  private static String urlOf(
      String scheme, @Nullable InetAddress bound, int port, @Nullable String path)
      throws IOException {
    String host = bound == null || bound.isAnyLocalAddress() ? "127.0.0.1" : bound.getHostAddress();
    try {
      return new URI(scheme, null, host, port, path, null, null).toString();
    } catch (URISyntaxException wrong) {
      throw new IOException("The agent's settings make no URL: " + wrong.getMessage(), wrong);
    }
  }
}
