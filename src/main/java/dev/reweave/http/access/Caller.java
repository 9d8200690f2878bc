package dev.reweave.http.access;

import dev.reweave.host.Addresses;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * What a request shows of where it comes from.
 *
 * @param host the Host header as it arrived
 * @param ownOrigin the server's origin, as a browser behind any proxy sees it
 */
public record Caller(
    @Nullable String authorization,
    @Nullable String host,
    @Nullable String origin,
    String ownOrigin,
    boolean proxied,
    ClientConnection connection) {
  public static boolean isProxyHeader(String name) {
    String lower = name.toLowerCase(Locale.ROOT);
    return lower.equals("forwarded")
        || lower.equals("x-real-ip")
        || lower.startsWith("x-forwarded-");
  }

  /**
   * Host gives away a name that was rebound to loopback, and Origin a request from another site's
   * page. A rebound page can add a proxy's headers too, so Host must be loopback even with them.
   */
  boolean isFromElsewhere() {
    return (host != null && !Addresses.isLoopbackHost(host))
        || (origin != null && !origin.equalsIgnoreCase(ownOrigin));
  }

  /** A proxy on this host speaks for another. */
  boolean isOnThisHost() {
    return !proxied && connection.isWithinHost();
  }
}
