package dev.reweave.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.springframework.core.env.Environment;
import org.springframework.http.HttpHeaders;
import org.springframework.stereotype.Component;
import org.springframework.web.servlet.support.ServletUriComponentsBuilder;

/** Who a request comes from. Only a server on loopback with no token set is open without one. */
@Component
public class Access {
  private static final Pattern LOOPBACK_HOST =
      Pattern.compile("(?i)(localhost|127(\\.\\d{1,3}){3}|\\[::1])(:\\d+)?");

  private final boolean open;
  private final String proxySetting;
  private final boolean proxyAuthenticates;
  private final List<byte[]> operatorTokens = new ArrayList<>();
  private final List<byte[]> readerTokens = new ArrayList<>();

  /** What a request may do. LOCAL is all but the actions that always need the token. */
  enum Role {
    READER,
    LOCAL,
    OPERATOR
  }

  Access(Environment settings, TokenFile file) throws IOException {
    String token = settings.getProperty(file.settingsPrefix() + ".token", "").strip();
    String readToken = settings.getProperty(file.settingsPrefix() + ".read-token", "").strip();
    proxySetting = file.settingsPrefix() + ".proxy-authenticates";
    proxyAuthenticates = settings.getProperty(proxySetting, Boolean.class, false);
    open =
        token.isEmpty()
            && readToken.isEmpty()
            && isLoopback(settings.getProperty("server.address", ""))
            && (!settings.containsProperty("management.server.port")
                || isLoopback(settings.getProperty("management.server.address", "")));
    operatorTokens.add(digest(token.isEmpty() ? file.readOrCreate(!open) : token));
    if (!readToken.isEmpty()) {
      readerTokens.add(digest(readToken));
    }
  }

  /** Whether a URL's host, with or without a port, can only be this machine. */
  public static boolean isLoopbackHost(String host) {
    return LOOPBACK_HOST.matcher(host).matches();
  }

  Optional<Role> roleOf(HttpServletRequest request) {
    String header = requireNonNullElse(request.getHeader(HttpHeaders.AUTHORIZATION), "");
    if (header.regionMatches(true, 0, "Bearer ", 0, 7)) {
      byte[] offered = digest(header.substring(7).strip());
      if (matches(operatorTokens, offered)) {
        return Optional.of(Role.OPERATOR);
      }
      if (matches(readerTokens, offered)) {
        return Optional.of(Role.READER);
      }
    }
    return open && !isThroughUntrustedProxy(request) && !isFromElsewhere(request)
        ? Optional.of(Role.LOCAL)
        : Optional.empty();
  }

  Problem refusalOf(HttpServletRequest request) {
    if (open && isThroughUntrustedProxy(request)) {
      return new Problem(
          ProblemCode.UNAUTHORIZED,
          "This request came through a proxy, so it needs 'Authorization: Bearer <token>', with the"
              + " token from the file 'token' in the server's folder. If the proxy authenticates"
              + " every user itself, set "
              + proxySetting
              + "=true.");
    }
    if (open && isFromElsewhere(request)) {
      return new Problem(
          ProblemCode.FORBIDDEN,
          "Without a token this server answers only to its own address and pages, and Host or"
              + " Origin names another. Send the token to allow that."
              + (Proxies.isProxied(request)
                  ? " A proxy must send this server's own address as Host, and the public one as"
                      + " X-Forwarded-Host and X-Forwarded-Proto."
                  : ""));
    }
    return roleOf(request).equals(Optional.of(Role.READER))
        ? new Problem(ProblemCode.FORBIDDEN, "This token can only read. Use the operator token.")
        : new Problem(
            ProblemCode.UNAUTHORIZED,
            "Send this server's token as 'Authorization: Bearer <token>'. Unless one was set, it is"
                + " in the file 'token' in the server's folder.");
  }

  private boolean isThroughUntrustedProxy(HttpServletRequest request) {
    return !proxyAuthenticates && Proxies.isProxied(request);
  }

  /**
   * Host gives away a name that was rebound to loopback, and Origin a request from another site's
   * page. A rebound page can add a proxy's headers too, so Host must be loopback even with them.
   */
  private static boolean isFromElsewhere(HttpServletRequest request) {
    String host =
        requireNonNullElse(Proxies.asReceived(request).getHeader(HttpHeaders.HOST), "localhost");
    String origin = request.getHeader(HttpHeaders.ORIGIN);
    String own =
        Proxies.isProxied(request)
            ? ServletUriComponentsBuilder.fromContextPath(request)
                .replacePath(null)
                .build()
                .toUriString()
            : request.getScheme() + "://" + host;
    return !isLoopbackHost(host) || (origin != null && !origin.equalsIgnoreCase(own));
  }

  private static boolean isLoopback(String address) throws UnknownHostException {
    return !address.isBlank()
        && Arrays.stream(InetAddress.getAllByName(address))
            .allMatch(InetAddress::isLoopbackAddress);
  }

  /** Digests have one length, so the comparison's time tells nothing about the token. */
  private static boolean matches(List<byte[]> tokens, byte[] offered) {
    return tokens.stream().anyMatch(token -> MessageDigest.isEqual(token, offered));
  }

  private static byte[] digest(String token) {
    return Secrets.sha256().digest(token.getBytes(UTF_8));
  }
}
