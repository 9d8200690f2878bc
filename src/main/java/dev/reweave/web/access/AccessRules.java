package dev.reweave.web.access;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.reweave.host.SettingSource;
import dev.reweave.web.ProblemCode;
import dev.reweave.web.Secrets;
import dev.reweave.web.TokenFile;
import dev.reweave.web.errors.RequestFault;
import java.io.IOException;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Who a request comes from. Only a server on loopback with no token set is open without one. */
public final class AccessRules {
  private final boolean open;
  private final String proxySetting;
  private final boolean proxyAuthenticates;
  private final byte[] operatorToken;
  private final byte @Nullable [] readerToken;

  /**
   * What a request may do, in rising order. LOCAL is all but the actions that always need the
   * token.
   */
  public enum Role {
    READER,
    LOCAL,
    OPERATOR
  }

  public AccessRules(SettingSource settings, TokenFile file) throws IOException {
    String token = settings.text(file.settingsPrefix() + ".token", "");
    String readToken = settings.text(file.settingsPrefix() + ".read-token", "");
    proxySetting = file.settingsPrefix() + ".proxy-authenticates";
    proxyAuthenticates = settings.flag(proxySetting);
    open =
        token.isEmpty()
            && readToken.isEmpty()
            && isLoopback(settings.text("server.address", "127.0.0.1"))
            && (settings.get("management.server.port") == null
                || isLoopback(settings.text("management.server.address", "")));
    operatorToken = digest(token.isEmpty() ? file.readOrCreate(!open) : token);
    readerToken = readToken.isEmpty() ? null : digest(readToken);
  }

  public Optional<Role> roleOf(Caller caller) {
    String header = requireNonNullElse(caller.authorization(), "");
    if (header.regionMatches(true, 0, "Bearer ", 0, 7)) {
      // Digests have one length, so the comparison's time tells nothing about the token.
      byte[] offered = digest(header.substring(7).strip());
      if (MessageDigest.isEqual(operatorToken, offered)) {
        return Optional.of(Role.OPERATOR);
      }
      if (MessageDigest.isEqual(readerToken, offered)) {
        return Optional.of(Role.READER);
      }
    }
    return open && !isThroughUntrustedProxy(caller) && !caller.isFromElsewhere()
        ? Optional.of(Role.LOCAL)
        : Optional.empty();
  }

  public RequestFault refusalOf(Caller caller) {
    if (open && isThroughUntrustedProxy(caller)) {
      return new RequestFault(
          ProblemCode.UNAUTHORIZED,
          "This request came through a proxy, so it needs 'Authorization: Bearer <token>', with the"
              + " token from the file 'token' in the server's folder. If the proxy authenticates"
              + " every user itself, set "
              + proxySetting
              + "=true.");
    }
    if (open && caller.isFromElsewhere()) {
      return new RequestFault(
          ProblemCode.FORBIDDEN,
          "Without a token this server answers only to its own address and pages, and Host or"
              + " Origin names another. Send the token to allow that."
              + (caller.proxied()
                  ? " A proxy must send this server's own address as Host, and the public one as"
                      + " X-Forwarded-Host and X-Forwarded-Proto."
                  : ""));
    }
    return roleOf(caller).equals(Optional.of(Role.READER))
        ? new RequestFault(
            ProblemCode.FORBIDDEN, "This token can only read. Use the operator token.")
        : new RequestFault(
            ProblemCode.UNAUTHORIZED,
            "Send this server's token as 'Authorization: Bearer <token>', or set REWEAVE_TOKEN for"
                + " a command.  Unless one was set, it is in the file 'token' in the server's"
                + " folder.");
  }

  private boolean isThroughUntrustedProxy(Caller caller) {
    return !proxyAuthenticates && caller.proxied();
  }

  private static boolean isLoopback(String address) throws UnknownHostException {
    return !address.isBlank()
        && Arrays.stream(InetAddress.getAllByName(address))
            .allMatch(InetAddress::isLoopbackAddress);
  }

  private static byte[] digest(String token) {
    return Secrets.sha256().digest(token.getBytes(UTF_8));
  }
}
