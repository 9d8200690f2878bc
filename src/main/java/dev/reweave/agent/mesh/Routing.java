package dev.reweave.agent.mesh;

import dev.reweave.host.IpPrefix;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * The policy routing that a host should have, as lines for ip. It uses tables of its own, and
 * decides only for members, for accepted subnets, and for what would leave by a default route.
 */
record Routing(MeshMember self, Surroundings around) {
  /** BIRD fills it. */
  static final String BABEL_TABLE = "7710";

  static final String MEMBERS_TABLE = "7711";

  /**
   * The priorities from here to {@link #END} come before all other programs' rules, to which {@link
   * RouteKeeper} sees.
   */
  static final int FIRST = 5100;

  static final int END = FIRST + 14;

  /** Just before the main table, so that the host's other tables come first. */
  private static final int LAST_RESORT = 32_760;

  /** A shorter route stands for the default route, as the two halves that some VPNs set do. */
  private static final String HOSTS_OWN_ROUTES =
      " lookup main suppress_prefixlength " + (MeshSettings.SHORTEST_ROUTE - 1);

  private static final String TO_MEMBERS = " lookup " + MEMBERS_TABLE;
  private static final String SKIP = " goto " + END;
  private static final String NO_TCP = " iif lo ipproto 6 prohibit";

  /**
   * systemd-networkd deletes the rules and routes that it has not made, unless they have this
   * protocol.
   */
  private static final String KEPT = " protocol kernel";

  List<String> ipv4() {
    List<String> lines = new ArrayList<>(List.of(rule(END, "nop")));
    around.ipv4OfMembers().forEach(address -> lines.addAll(toMembers(address + "/32", self.ipv4)));
    String prefix = "to " + self.names.ipv4Prefix();
    lines.add(rule(FIRST + 6, prefix + TO_MEMBERS));
    lines.addAll(
        List.of(
            rule(LAST_RESORT, prefix + HOSTS_OWN_ROUTES),
            rule(LAST_RESORT + 1, prefix + " unreachable")));
    lines.addAll(forBoth(32, self.ipv4));
    return lines;
  }

  List<String> ipv6() {
    String transport = self.names.transportPrefix();
    String tunnels = self.names.tunnelPrefix();
    List<String> lines = new ArrayList<>(List.of(rule(END, "nop")));
    lines.addAll(toMembers(self.names.ipv6Prefix(), self.ipv6));
    // A held packet needs some route before the filter sees it. No peer of this interface takes it.
    lines.add(
        "route replace %s dev %s src %s mtu %d table %s"
                .formatted(
                    transport, MeshNames.WIREGUARD, self.transport, HostState.MTU, MEMBERS_TABLE)
            + KEPT);
    lines.add(guard(transport));
    Stream.of(self.names.ipv6Prefix(), tunnels)
        .forEach(
            prefix ->
                lines.add(
                    rule(
                        FIRST,
                        "to " + prefix + " fwmark " + HostState.OUTER_MARK + " unreachable")));
    if (self.settings.allow() != null) {
      // Without the filter, these would be ways round the access rules.
      Stream.of(transport, tunnels)
          .forEach(prefix -> lines.add(rule(FIRST, "to " + prefix + NO_TCP)));
      links().forEach(link -> lines.add(rule(FIRST, "oif " + link + NO_TCP)));
    }
    lines.add(rule(FIRST + 2, "to " + transport + " fwmark " + HostState.HELD_MARK + TO_MEMBERS));
    lines.add(rule(FIRST + 3, "to " + transport + " lookup " + BABEL_TABLE));
    lines.add(rule(FIRST + 4, "to " + transport + " unreachable"));
    lines.add(rule(FIRST + 6, "to " + self.names.ipv6Prefix() + TO_MEMBERS));
    lines.addAll(
        List.of(
            rule(FIRST + 7, "to " + tunnels + HOSTS_OWN_ROUTES),
            rule(FIRST + 8, "to " + tunnels + " unreachable")));
    lines.addAll(forBoth(128, self.ipv6));
    return lines;
  }

  private Stream<String> links() {
    return around.neighbours().stream().sorted().map(MeshNames::linkTo);
  }

  private List<String> forBoth(int bits, String source) {
    List<String> lines =
        new ArrayList<>(List.of(rule(FIRST + 1, "fwmark " + HostState.OUTER_MARK + SKIP)));
    links().forEach(link -> lines.add(rule(FIRST + 5, "iif " + link + " blackhole")));
    if (self.settings.allow() != null) {
      lines.add(rule(FIRST + 11, "from " + source + NO_TCP));
    }
    List<IpPrefix> subnets =
        around.subnets().stream()
            .map(Subnets.Offer::subnet)
            .filter(subnet -> subnet.bits() == bits)
            .toList();
    if (subnets.isEmpty()) {
      return lines;
    }
    subnets.forEach(subnet -> lines.addAll(toMembers(subnet.toString(), source)));
    self.settings.routes().stream()
        .filter(own -> own.bits() == bits)
        .distinct()
        .forEach(own -> lines.add("route replace throw " + own + " table " + MEMBERS_TABLE + KEPT));
    around.calls().stream()
        .filter(call -> call.address().bits() == bits)
        .distinct()
        .forEach(
            call ->
                lines.add(
                    rule(
                        FIRST + 7,
                        "to %s ipproto 6 dport %d uidrange %s-%3$s"
                                .formatted(call.address(), call.port(), call.userId())
                            + SKIP)));
    subnets.forEach(subnet -> lines.add(rule(FIRST + 9, "to " + subnet + HOSTS_OWN_ROUTES)));
    // What the host sends from another of its addresses, such as a reply, is not for the mesh. A
    // packet that has no source yet is.
    (bits == 32 ? Stream.of(source, "0.0.0.0/32") : Stream.of(source))
        .forEach(from -> lines.add(rule(FIRST + 10, "from " + from + TO_MEMBERS)));
    (bits == 32 ? Stream.of("0.0.0.0/1", "128.0.0.0/1") : Stream.of("::/1", "8000::/1"))
        .forEach(half -> lines.add(rule(FIRST + 12, "from " + half + " iif lo" + SKIP)));
    lines.add(rule(FIRST + 13, "from all" + TO_MEMBERS));
    return lines;
  }

  private static List<String> toMembers(String prefix, String source) {
    return List.of(
        guard(prefix),
        "route replace %s dev %s src %s advmss %d table %s"
                .formatted(prefix, MeshNames.MEMBERS, source, HostState.TCP_SEGMENT, MEMBERS_TABLE)
            + KEPT);
  }

  /** It stays when the interface goes. */
  private static String guard(String prefix) {
    return "route replace unreachable "
        + prefix
        + " metric 4294967295 table "
        + MEMBERS_TABLE
        + KEPT;
  }

  private static String rule(int priority, String text) {
    return "rule add priority " + priority + " " + text + KEPT;
  }
}
