package dev.reweave.http.client;

import dev.reweave.host.Addresses;
import dev.reweave.host.IpPrefix;
import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The proxies that http_proxy, https_proxy and no_proxy name. Loopback is never proxied. */
public record ProxySettings(Map<String, String> environment) {
  public static final ProxySettings NONE = new ProxySettings(Map.of());

  public static ProxySettings ofEnvironment() {
    return new ProxySettings(System.getenv());
  }

  /** The proxy's URL, which may hold a user and a password. */
  Optional<URI> proxyFor(String scheme, String host, int port) throws IOException {
    String name = scheme + "_proxy";
    String proxy = valueOf(name);
    if (proxy.isEmpty()) {
      return Optional.empty();
    }
    String bare = host.toLowerCase(Locale.ROOT).replaceAll("[\\[\\]]", "");
    if (Addresses.isLoopbackHost(host)
        || bare.equals("::1")
        || Stream.of(valueOf("no_proxy").toLowerCase(Locale.ROOT).split("[,\\s]+"))
            .anyMatch(exempt -> covers(exempt, bare, port))) {
      return Optional.empty();
    }
    try {
      URI uri = new URI(proxy.contains("://") ? proxy : "http://" + proxy);
      if (uri.getHost() != null && uri.getScheme().matches("https?")) {
        return Optional.of(uri);
      }
    } catch (URISyntaxException malformed) {
      // Its text may hold a password, and so stays out of the message.
    }
    throw new IOException(name + " must be a URL such as http://proxy:3128");
  }

  private String valueOf(String name) {
    return environment
        .getOrDefault(name, environment.getOrDefault(name.toUpperCase(Locale.ROOT), ""))
        .strip();
  }

  private static boolean covers(String exempt, String host, int port) {
    if (exempt.contains("/")) {
      return IpPrefix.parse(exempt)
          .filter(prefix -> IpPrefix.parse(host).filter(prefix::contains).isPresent())
          .isPresent();
    }
    String domain = exempt.replaceFirst(":" + port + "$", "").replaceAll("^\\*?\\.|[\\[\\]]", "");
    return exempt.equals("*")
        || (!domain.isEmpty() && (host.equals(domain) || host.endsWith("." + domain)));
  }
}
