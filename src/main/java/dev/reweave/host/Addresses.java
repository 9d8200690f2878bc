package dev.reweave.host;

import java.net.InetAddress;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.UnknownHostException;
import java.util.Arrays;
import java.util.Optional;
import java.util.regex.Pattern;

/** The URLs at which servers are reached. */
public final class Addresses {
  public static final int MAX_CHARACTERS = 1024;

  private static final String EXAMPLE = "It must be a URL such as http://host:9100.";

  private static final Pattern LOOPBACK_HOST =
      Pattern.compile("(?i)(localhost|127(\\.(25[0-5]|2[0-4]\\d|1?\\d?\\d)){3}|\\[::1])(:\\d+)?");

  private Addresses() {}

  /** Whether a URL's host, with or without a port, can only be this machine. */
  public static boolean isLoopbackHost(String host) {
    return LOOPBACK_HOST.matcher(host).matches();
  }

  /** Whether a server that binds this address cannot be reached from other hosts. */
  public static boolean bindsLoopbackOnly(String address) throws UnknownHostException {
    return !address.isBlank()
        && Arrays.stream(InetAddress.getAllByName(address))
            .allMatch(InetAddress::isLoopbackAddress);
  }

  /** Why a text is not http or https, a host, and perhaps a port and a path. */
  public static Optional<String> faultOf(String address) {
    URI uri;
    try {
      uri = new URI(address);
    } catch (URISyntaxException malformed) {
      return Optional.of(malformed.getReason() + ". " + EXAMPLE);
    }
    if (!"http".equals(uri.getScheme()) && !"https".equals(uri.getScheme())) {
      return Optional.of(EXAMPLE);
    }
    if (uri.getHost() == null) {
      return Optional.of(
          String.valueOf(uri.getRawAuthority()).contains("_")
              ? "A host name in a URL cannot hold an underscore. Use an IP address, or give the"
                  + " host a name of letters, digits, dots and dashes."
              : "Its host or port is not valid. " + EXAMPLE);
    }
    if (uri.getPort() > 0xFFFF) {
      return Optional.of("A port is at most 65535.");
    }
    if (uri.getRawUserInfo() != null || uri.getRawQuery() != null || uri.getRawFragment() != null) {
      return Optional.of("It can hold no user, query or fragment. " + EXAMPLE);
    }
    return address.length() > MAX_CHARACTERS
        ? Optional.of("It has over " + MAX_CHARACTERS + " characters.")
        : Optional.empty();
  }
}
