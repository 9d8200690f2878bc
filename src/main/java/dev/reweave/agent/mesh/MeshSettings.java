package dev.reweave.agent.mesh;

import dev.reweave.agent.settings.AgentSettings;
import dev.reweave.host.IpPrefix;
import dev.reweave.host.SettingSource;
import dev.reweave.refusal.Refusal;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The settings under reweave.node.wireguard.
 *
 * @param address null unless the operator has chosen this host's IPv4 address
 * @param routes the subnets behind this host
 * @param acceptRoutesFrom if not empty, the only members whose subnets it accepts
 * @param allow null if every member may open every port
 * @param transit whether it forwards the packets of others
 */
public record MeshSettings(
    IpPrefix prefix,
    @Nullable IpPrefix address,
    int port,
    List<IpPrefix> routes,
    boolean acceptRoutes,
    List<String> acceptRoutesFrom,
    @Nullable List<AccessRule> allow,
    boolean transit,
    Optional<Path> hostsFile) {
  public static final String PREFIX = "reweave.node.wireguard.";
  public static final String USUAL_PREFIX = "10.208.0.0/12";
  static final int SHORTEST_ROUTE = 8;

  /** Loopback, link-local and multicast, which mean something else on each host. */
  private static final List<IpPrefix> NEVER_ROUTED =
      Stream.of(
              "0.0.0.0/8",
              "127.0.0.0/8",
              "169.254.0.0/16",
              "224.0.0.0/4",
              "::/8",
              "fe80::/10",
              "ff00::/8")
          .flatMap(text -> IpPrefix.parse(text).stream())
          .toList();

  /**
   * Nothing unless the mesh is turned on. Throws a {@link Refusal} that names the setting which is
   * wrong.
   */
  public static Optional<MeshSettings> from(SettingSource source) {
    try {
      return source.flag(PREFIX + "enabled") ? Optional.of(checked(source)) : Optional.empty();
    } catch (IllegalArgumentException wrong) {
      throw Refusal.invalid(wrong.getMessage() + ".");
    }
  }

  private static MeshSettings checked(SettingSource source) {
    IpPrefix prefix =
        source.parsed(
            PREFIX + "prefix",
            USUAL_PREFIX,
            "an IPv4 network from /8 to /29, such as " + USUAL_PREFIX,
            text -> network(text, parsed -> parsed.bits() == 32 && parsed.length() <= 29));
    return new MeshSettings(
        prefix,
        source.text(PREFIX + "address", "").isEmpty()
            ? null
            : source.parsed(
                PREFIX + "address",
                "",
                "one address in " + prefix,
                text -> network(text, parsed -> parsed.length() == 32 && prefix.contains(parsed))),
        source.parsed(PREFIX + "port", "9100", "a port from 1 to 65535", MeshSettings::port),
        source.parsed(
            PREFIX + "routes",
            "",
            "routable networks outside the mesh, such as 192.168.7.0/24, and none larger than a /8",
            text ->
                source.list(PREFIX + "routes").stream()
                    .map(route -> network(route, parsed -> isSubnet(parsed, prefix)))
                    .toList()),
        source.flag(PREFIX + "accept-routes"),
        source.list(PREFIX + "accept-routes-from"),
        rulesIn(source),
        AgentSettings.transitIn(source),
        Optional.of(source.text(PREFIX + "hosts-file", ""))
            .filter(text -> !text.isEmpty())
            .map(Path::of));
  }

  /** An empty value may be a variable that was not set, and must not open the host. */
  private static @Nullable List<AccessRule> rulesIn(SettingSource source) {
    String text = source.get(PREFIX + "allow");
    try {
      return text == null ? null : AccessRule.allIn(text.strip());
    } catch (IllegalArgumentException wrong) {
      throw new IllegalArgumentException(
          "'"
              + text
              + "' is not valid for "
              + PREFIX
              + "allow"
              + (String.valueOf(text).contains(",") ? ", since " + wrong.getMessage() : "")
              + ": give "
              + AccessRule.EXAMPLE
              + ". Without the setting, every member may open every port");
    }
  }

  boolean acceptsSubnets() {
    return acceptRoutes || !acceptRoutesFrom.isEmpty();
  }

  /** Whether a member may offer it. */
  static boolean isSubnet(IpPrefix subnet, IpPrefix mesh) {
    return subnet.length() >= SHORTEST_ROUTE
        && subnet.isNetwork()
        && !subnet.overlaps(mesh)
        && NEVER_ROUTED.stream().noneMatch(subnet::overlaps);
  }

  private static IpPrefix network(String text, Predicate<IpPrefix> fits) {
    return IpPrefix.parse(text)
        .filter(parsed -> parsed.length() >= SHORTEST_ROUTE && parsed.isNetwork())
        .filter(fits)
        .orElseThrow(IllegalArgumentException::new);
  }

  static int port(String text) {
    int port = Integer.parseInt(text);
    if (port < 1 || port > 65_535) {
      throw new IllegalArgumentException(port + " is no port");
    }
    return port;
  }
}
