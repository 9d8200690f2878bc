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
   * The rules for the mesh's own prefixes come before those of other VPNs, and those for subnets
   * after.
   */
  private static final int OWN = 5100;

  private static final int SUBNETS = 7714;
  private static final int END = SUBNETS + 5;

  /** A shorter route stands for the default route, as the two halves that some VPNs set do. */
  private static final String HOSTS_OWN_ROUTES =
      "lookup main suppress_prefixlength " + (MeshSettings.SHORTEST_ROUTE - 1);

  /**
   * systemd-networkd deletes the rules and routes that it has not made, unless they have this
   * protocol.
   */
  private static final String KEPT = " protocol kernel";

  /** Release 0.1.0 had the four before those for subnets. */
  static boolean isOwnPriority(long priority) {
    return (priority >= OWN && priority < OWN + 10) || (priority >= SUBNETS - 4 && priority <= END);
  }

  List<String> ipv4() {
    List<String> lines = new ArrayList<>();
    around.ipv4OfMembers().forEach(address -> lines.addAll(toMembers(address + "/32", self.ipv4)));
    String prefix = self.names.ipv4Prefix().toString();
    lines.add(rule(OWN + 4, "to " + prefix + " lookup " + MEMBERS_TABLE));
    lines.addAll(neverByDefault(prefix));
    lines.addAll(forLinksAndSubnets(32, self.ipv4));
    return lines;
  }

  List<String> ipv6() {
    String transport = self.names.transportPrefix();
    List<String> lines = new ArrayList<>(toMembers(self.names.ipv6Prefix(), self.ipv6));
    // A packet needs some route before the filter sees it. No peer of this interface takes it.
    lines.add(
        "route replace %s dev %s src %s mtu %d table %s"
                .formatted(
                    transport, MeshNames.WIREGUARD, self.transport, HostState.MTU, MEMBERS_TABLE)
            + KEPT);
    lines.add(guard(transport));
    lines.add(
        rule(
            OWN,
            "to " + transport + " fwmark " + HostState.HELD_MARK + " lookup " + MEMBERS_TABLE));
    lines.add(rule(OWN + 1, "to " + transport + " lookup " + BABEL_TABLE));
    lines.add(rule(OWN + 2, "to " + transport + " unreachable"));
    lines.add(rule(OWN + 4, "to " + self.names.ipv6Prefix() + " lookup " + MEMBERS_TABLE));
    lines.addAll(neverByDefault(self.names.tunnelPrefix()));
    lines.addAll(forLinksAndSubnets(128, self.ipv6));
    return lines;
  }

  private static List<String> neverByDefault(String prefix) {
    return List.of(
        rule(OWN + 5, "to " + prefix + " " + HOSTS_OWN_ROUTES),
        rule(OWN + 6, "to " + prefix + " unreachable"));
  }

  private List<String> forLinksAndSubnets(int bits, String source) {
    List<String> lines = new ArrayList<>();
    around.neighbours().stream()
        .sorted()
        .forEach(key -> lines.add(rule(OWN + 3, "iif " + MeshNames.linkTo(key) + " blackhole")));
    List<IpPrefix> subnets =
        around.subnets().stream()
            .map(Subnets.Offer::subnet)
            .filter(subnet -> subnet.bits() == bits)
            .toList();
    if (subnets.isEmpty()) {
      return lines;
    }
    subnets.forEach(subnet -> lines.addAll(toMembers(subnet.toString(), source)));
    String skip = " goto " + END;
    lines.add(rule(END, "nop"));
    lines.add(rule(SUBNETS, "fwmark " + HostState.OUTER_MARK + skip));
    around.calls().stream()
        .filter(call -> call.address().bits() == bits)
        .distinct()
        .forEach(
            call ->
                lines.add(
                    rule(
                        SUBNETS,
                        "to %s ipproto 6 dport %d uidrange %s-%3$s"
                                .formatted(call.address(), call.port(), call.userId())
                            + skip)));
    lines.add(rule(SUBNETS + 1, HOSTS_OWN_ROUTES));
    // What the host sends from another of its addresses, such as a reply, is not for the mesh. A
    // packet that has no source yet is.
    (bits == 32 ? Stream.of(source, "0.0.0.0/32") : Stream.of(source))
        .forEach(from -> lines.add(rule(SUBNETS + 2, "from " + from + " lookup " + MEMBERS_TABLE)));
    (bits == 32 ? Stream.of("0.0.0.0/1", "128.0.0.0/1") : Stream.of("::/1", "8000::/1"))
        .forEach(half -> lines.add(rule(SUBNETS + 3, "from " + half + " iif lo" + skip)));
    lines.add(rule(SUBNETS + 4, "lookup " + MEMBERS_TABLE));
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
