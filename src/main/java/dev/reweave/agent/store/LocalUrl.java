package dev.reweave.agent.store;

import dev.reweave.host.Causes;
import dev.reweave.host.PrivateFiles;
import dev.reweave.refusal.Refusal;
import java.io.IOException;
import java.net.InetAddress;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Properties;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Where an agent listens on its own host. Its public address may lead elsewhere from there, and its
 * arguments may override its folder's settings, so it notes the URL in the folder.
 */
public final class LocalUrl {
  private static final String FILE = "local-url";

  private LocalUrl() {}

  /**
   * Returns the URL. The agent starts even if it cannot be noted, so that its health can name a
   * full disk.
   */
  public static String note(
      Path folder, boolean tls, @Nullable InetAddress bound, int port, @Nullable String path) {
    String url = urlOf(tls ? "https" : "http", bound, port, path);
    try {
      PrivateFiles.write(folder.resolve(FILE), url + "\n");
    } catch (IOException failed) {
      LoggerFactory.getLogger(LocalUrl.class)
          .warn(
              "Commands may not find this agent, since it cannot note its URL: {}",
              Causes.describe(failed));
    }
    return url;
  }

  /**
   * The settings serve for an agent that has yet to start, or is of a release that notes nothing.
   */
  public static String of(Path folder, Properties settings) throws IOException {
    if (Files.exists(folder.resolve(FILE))) {
      return Files.readString(folder.resolve(FILE)).strip();
    }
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
      String scheme, @Nullable InetAddress bound, int port, @Nullable String path) {
    String host = bound == null || bound.isAnyLocalAddress() ? "127.0.0.1" : bound.getHostAddress();
    try {
      return new URI(scheme, null, host, port, path, null, null).toString();
    } catch (URISyntaxException wrong) {
      throw Refusal.invalid("The agent's settings make no URL: " + wrong.getMessage());
    }
  }
}
