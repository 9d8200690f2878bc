package dev.reweave.agent.mesh;

import dev.reweave.host.IpPrefix;
import dev.reweave.host.SettingSource;
import dev.reweave.refusal.Refusal;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The settings under reweave.node.wireguard.
 *
 * @param address null unless the operator has chosen this host's IPv4 address
 * @param routes the subnets behind this host
 */
public record MeshSettings(
    IpPrefix prefix,
    @Nullable IpPrefix address,
    int port,
    List<IpPrefix> routes,
    boolean acceptRoutes) {
  public static final String PREFIX = "reweave.node.wireguard.";
  public static final String USUAL_PREFIX = "10.208.0.0/12";
  static final int SHORTEST_ROUTE = 8;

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
            "networks outside the mesh, such as 192.168.7.0/24, and none larger than a /8",
            text ->
                source.list(PREFIX + "routes").stream()
                    .map(route -> network(route, parsed -> !parsed.overlaps(prefix)))
                    .toList()),
        source.flag(PREFIX + "accept-routes"));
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
      throw new IllegalArgumentException("no port");
    }
    return port;
  }
}
