package dev.reweave.agent.mesh;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The nftables table that a host should have. */
record Filter(MeshMember self, Surroundings around) {
  private static final String TRANSIT = "iifname \"rw-*\" oifname \"rw-*\"";

  private static final String TEMPLATE =
      """
      table inet reweave
      flush table inet reweave
      table inet reweave {
        chain from_links {
          ip6 saddr TRANSPORT ip6 daddr TRANSPORT accept
          ip6 saddr fe80::/64 ip6 daddr { fe80::/64, ff02::/16 } accept
          drop
        }
        chain from_members {
          ip daddr IPV4 accept
          ip6 daddr IPV6 accept
          OFFERED
          drop
        }
        # Before fragments are joined, so that none from elsewhere becomes part of a member's packet.
        chain arrive {
          type filter hook prerouting priority -450
          iifname "rw-mesh" goto from_members
          iifname "rw-*" goto from_links
          iifname "lo" accept
          ip saddr MEMBERS drop
          ip6 saddr PREFIX6 drop
        }
        # Before another program's translation can lead a packet elsewhere.
        chain from_elsewhere {
          type filter hook prerouting priority -150
          iifname "lo" accept
          iifname "rw-*" accept
          TRANSLATED_REPLIES
          ip daddr IPV4 drop
          ip6 daddr PREFIX6 drop
        }
        chain access {
          ACCESS
        }
        chain link_input {
          ip6 saddr fe80::/64 udp dport 6696 accept
          icmpv6 type { echo-request, echo-reply } accept
          # Only about the echoes with which doctor follows a path.
          icmpv6 type time-exceeded @th,112,8 58 accept
          ip6 daddr TRANSPORT frag frag-off != 0 accept
          drop
        }
        # VXLAN listens on every interface, and picks the link by its id alone.
        chain tunnel_input {
          LINKS
          drop
        }
        chain input {
          type filter hook input priority filter
          iifname "reweave0" goto tunnel_input
          iifname "rw-*" ip6 daddr TRANSPORT udp sport INNER_PORT udp dport INNER_PORT accept
          udp dport { INNER_PORT, VXLAN_PORT } drop
          iifname "rw-mesh" goto access
          iifname "rw-*" goto link_input
        }
        chain forward {
          type filter hook forward priority filter
          iifname "reweave0" drop
          oifname "reweave0" drop
          iifname "rw-mesh" oifname "rw-*" drop
          iifname "rw-*" oifname "rw-mesh" drop
          TRANSIT
          BEHIND_HOST
          iifname "rw-*" drop
          oifname "rw-*" drop
          NO_ROUTER
        }
        LEAVE
        FURTHER_CHAINS
      }
      """;

  private static final String LEAVE =
      """
      chain leave {
        type filter hook postrouting priority 200
        oifname { "lo", "rw-mesh" } accept
        oifname "rw-*" ip6 daddr %s accept
        %s
        ip saddr %s drop
        ip daddr %s drop
        ip6 saddr %s drop
        ip6 daddr %5$s drop
      }
      """;

  private static final Pattern PART = Pattern.compile("\\b[A-Z][A-Z0-9_]+\\b");

  String text() {
    Map<String, String> parts =
        new HashMap<>(
            Map.of(
                "TRANSPORT",
                self.names.transportPrefix(),
                "IPV4",
                self.ipv4,
                "IPV6",
                self.ipv6,
                "PREFIX6",
                self.names.ipv6Prefix(),
                "MEMBERS",
                members(),
                "INNER_PORT",
                String.valueOf(HostState.INNER_PORT),
                "VXLAN_PORT",
                String.valueOf(HostState.VXLAN_PORT)));
    Map.of(
            "OFFERED",
            toOffered("", " accept"),
            "ACCESS",
            access(),
            "LINKS",
            links(),
            "BEHIND_HOST",
            behindHost(),
            "NO_ROUTER",
            noRouter(),
            "FURTHER_CHAINS",
            furtherChains())
        .forEach((name, lines) -> parts.put(name, String.join("\n", lines)));
    parts.putAll(
        Map.of(
            "TRANSIT",
            self.settings.transit() ? TRANSIT + " accept" : "",
            "TRANSLATED_REPLIES",
            around.translates() ? "ct status dnat ct direction reply accept" : "",
            "LEAVE",
            leave(around.translates() ? "ct status dnat ct direction original accept" : "")));
    return PART.matcher(TEMPLATE)
        .replaceAll(
            name -> Matcher.quoteReplacement(parts.getOrDefault(name.group(), name.group())));
  }

  /**
   * What a boot loads before the network is up, in case another VPN's rules come before the mesh's.
   */
  String guard() {
    return "table inet reweave {\n" + leave("") + "}";
  }

  /** The other table does not see ARP. */
  String arp() {
    return "table arp reweave\n"
        + "flush table arp reweave\n"
        + "table arp reweave { chain input { type filter hook input priority 0; arp daddr ip"
        + " "
        + self.ipv4
        + " drop; }; }\n";
  }

  /** What the forward chains of other programs must let pass. */
  List<String> forwarded() {
    return Stream.concat(
            self.settings.transit() ? Stream.of(TRANSIT) : Stream.empty(),
            self.settings.routes().isEmpty()
                ? Stream.empty()
                : Stream.of("iifname \"rw-mesh\"", "oifname \"rw-mesh\""))
        .toList();
  }

  private String leave(String exception) {
    return LEAVE.formatted(
        self.names.transportPrefix(), exception, self.ipv4, members(), self.names.ipv6Prefix());
  }

  private String members() {
    return setOf(Stream.concat(Stream.of(self.ipv4), around.ipv4OfMembers().stream()).toList());
  }

  private List<String> links() {
    return around.neighbours().stream()
        .sorted()
        .map(
            key ->
                "ip6 saddr %s udp dport %d @th,96,24 %d accept"
                    .formatted(
                        self.names.tunnelAddress(key), HostState.VXLAN_PORT, self.vxlanIdTo(key)))
        .toList();
  }

  /**
   * Each packet of a member's own connection is judged, so a rule that goes ends its connections.
   */
  private List<String> access() {
    List<AccessRule> rules = self.settings.allow();
    List<String> lines = new ArrayList<>();
    // Only then, since any such rule makes the host track all its connections.
    if (rules != null || self.settings.acceptsSubnets()) {
      lines.addAll(
          List.of(
              "ct direction reply accept",
              "ct state related accept",
              "ip saddr != " + self.names.ipv4Prefix() + " drop",
              "ip6 saddr != " + self.names.ipv6Prefix() + " drop"));
    }
    if (rules == null) {
      lines.add("accept");
      return lines;
    }
    lines.add("meta l4proto { 1, 58 } accept");
    for (AccessRule rule : rules) {
      List<RemoteHost> admitted =
          around.hosts().stream().filter(host -> host.present() && rule.admits(host)).toList();
      List<String> ipv4 =
          admitted.stream().flatMap(host -> Stream.ofNullable(host.ipv4())).toList();
      if (!ipv4.isEmpty()) {
        lines.add("ip saddr " + setOf(ipv4) + " " + rule.match() + " accept");
      }
      if (!admitted.isEmpty()) {
        lines.add(
            "ip6 saddr "
                + setOf(admitted.stream().map(RemoteHost::ipv6).toList())
                + " "
                + rule.match()
                + " accept");
      }
    }
    lines.add("drop");
    return lines;
  }

  private List<String> toOffered(String before, String after) {
    return self.settings.routes().stream()
        .map(subnet -> before + (subnet.bits() == 32 ? "ip" : "ip6") + " daddr " + subnet + after)
        .toList();
  }

  /** To its subnets, and to the ports that its containers publish. */
  private List<String> behindHost() {
    if (self.settings.routes().isEmpty() && !around.translates()) {
      return List.of();
    }
    List<String> lines =
        new ArrayList<>(
            List.of(
                "oifname \"rw-mesh\" tcp flags & syn == syn tcp option maxseg size > %d tcp option maxseg size set %1$d"
                    .formatted(HostState.TCP_SEGMENT),
                "oifname \"rw-mesh\" ct direction reply accept"));
    lines.addAll(toOffered("iifname \"rw-mesh\" ", " goto access"));
    lines.add("iifname \"rw-mesh\" ct status dnat goto access");
    return lines;
  }

  /** Takes back for the host's other networks the forwarding that only the mesh has turned on. */
  private List<String> noRouter() {
    Forwarding.Own own = around.forwarding();
    List<String> lines = new ArrayList<>();
    if (!own.bridged().isEmpty()) {
      lines.add(
          "iifname . oifname "
              + setOf(
                  own.bridged().stream().map(name -> "\"%s\" . \"%1$s\"".formatted(name)).toList())
              + " accept");
    }
    if (!own.ipv6()) {
      lines.add("meta nfproto ipv6 drop");
    }
    if (!own.withoutIpv4().isEmpty()) {
      lines.add(
          "meta nfproto ipv4 iifname "
              + setOf(own.withoutIpv4().stream().map(name -> '"' + name + '"').toList())
              + " drop");
    }
    return lines;
  }

  private List<String> furtherChains() {
    List<String> chains = new ArrayList<>();
    if (self.settings.allow() != null) {
      chains.add(
          "chain release { type route hook output priority mangle; meta mark "
              + HostState.HELD_MARK
              + " meta mark set 0; }");
      // Or a connection from before the rules could pass for the host's own.
      chains.add(
          "chain output { type filter hook output priority filter; oifname \"rw-mesh\" ct state new"
              + " tcp flags & (syn | ack) != syn drop; }");
    }
    if (!self.settings.routes().isEmpty()) {
      chains.add(
          "chain subnets { type nat hook postrouting priority srcnat; "
              + String.join(" ", toOffered("iifname \"rw-mesh\" ", " masquerade;"))
              + " }");
    }
    return chains;
  }

  private static String setOf(List<String> elements) {
    return "{ " + String.join(", ", elements) + " }";
  }
}
