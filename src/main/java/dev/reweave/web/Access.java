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

/** Who a request comes from. Only a server on loopback with no token set is open without one. */
@Component
public class Access {
  private static final Pattern LOOPBACK_HOST =
      Pattern.compile("(?i)(localhost|127(\\.\\d{1,3}){3}|\\[::1])(:\\d+)?");

  private final boolean open;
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
    return open && !isFromElsewhere(request) ? Optional.of(Role.LOCAL) : Optional.empty();
  }

  Problem refusalOf(HttpServletRequest request) {
    if (open && isFromElsewhere(request)) {
      return new Problem(
          ProblemCode.FORBIDDEN,
          "Without a token this server answers only to its own address and pages, and Host or"
              + " Origin names another. Send the token to allow that.");
    }
    return roleOf(request).equals(Optional.of(Role.READER))
        ? new Problem(ProblemCode.FORBIDDEN, "This token can only read. Use the operator token.")
        : new Problem(
            ProblemCode.UNAUTHORIZED,
            "Send this server's token as 'Authorization: Bearer <token>'. Unless one was set, it is"
                + " in the file 'token' in the server's folder.");
  }

  /**
   * Host gives away a name that was rebound to loopback, and Origin a request from another site's
   * page.
   */
  private static boolean isFromElsewhere(HttpServletRequest request) {
    String host = requireNonNullElse(request.getHeader(HttpHeaders.HOST), "localhost");
    String origin = request.getHeader(HttpHeaders.ORIGIN);
    return !isLoopbackHost(host)
        || (origin != null && !origin.equalsIgnoreCase(request.getScheme() + "://" + host));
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
