package dev.reweave.node.mesh;

import dev.reweave.host.IpPrefix;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;

/**
 * The routing rules and the packet filter that keep the mesh's packets in the mesh, and others out
 * of it.
 */
record MeshRules(MeshSettings settings, MeshNames names) {
  static final int VXLAN_PORT = 9101;
  private static final List<String> FAMILIES = List.of("-4", "-6");
  private static final int FIRST_PRIORITY = 7710;
  private static final int TRANSIT_PRIORITY = FIRST_PRIORITY + 1;
  private static final int LAST_PRIORITY = FIRST_PRIORITY + 3;

  /**
   * systemd-networkd deletes the rules and routes that it has not made, unless they have this
   * protocol.
   */
  private static final String KEPT = " protocol kernel";

  private List<String> prefixesOf(String family) {
    return family.equals("-4")
        ? List.of(names.ipv4Prefix().toString())
        : List.of(names.ipv6Prefix(), names.tunnelPrefix());
  }

  private List<String> rulesOf(String family) {
    List<String> rules =
        new ArrayList<>(
            List.of(
                FIRST_PRIORITY + " to " + prefixesOf(family).get(0) + " lookup " + MeshHost.TABLE));
    if (settings.acceptRoutes()) {
      // The host's own networks come before the subnets of others, and those before its default
      // route.
      rules.add(LAST_PRIORITY - 1 + " lookup main suppress_prefixlength 0");
      rules.add(LAST_PRIORITY + " lookup " + MeshHost.TABLE);
    }
    return rules;
  }

  /**
   * Adds what is missing. A packet for a member without a route is refused, and cannot leave by the
   * default route.
   */
  void apply(Collection<String> links) throws IOException, InterruptedException {
    for (String family : FAMILIES) {
      String present = Tools.run("ip " + family + " rule show");
      StringBuilder batch = new StringBuilder();
      for (String prefix : prefixesOf(family)) {
        for (String table : List.of(MeshHost.TABLE, "main")) {
          batch.append(
              "route replace unreachable "
                  + prefix
                  + " table "
                  + table
                  + " metric 4294967295"
                  + KEPT
                  + "\n");
        }
      }
      for (String rule : rulesOf(family)) {
        batch.append(
            hasRule(present, rule.split(" ", 2)[0] + ":")
                ? ""
                : "rule add priority " + rule + KEPT + "\n");
      }
      for (int priority = LAST_PRIORITY - 1;
          priority <= LAST_PRIORITY && !settings.acceptRoutes();
          priority++) {
        batch.append(
            hasRule(present, priority + ":") ? "rule delete priority " + priority + "\n" : "");
      }
      // A host forwards to the subnets of others even if it does not use them itself.
      for (String link : links) {
        batch.append(
            present.contains(link)
                ? ""
                : "rule add priority "
                    + TRANSIT_PRIORITY
                    + " iif "
                    + link
                    + " lookup "
                    + MeshHost.TABLE
                    + KEPT
                    + "\n");
      }
      Tools.runOn("ip " + family + " -batch", batch.toString());
    }
  }

  private static boolean hasRule(String listed, String start) {
    return listed.lines().anyMatch(line -> line.startsWith(start));
  }

  static void forget(String link) throws IOException, InterruptedException {
    for (String family : FAMILIES) {
      Tools.attempt("ip " + family + " rule delete priority " + TRANSIT_PRIORITY + " iif " + link);
    }
  }

  static boolean hasFilter() throws IOException, InterruptedException {
    return Tools.attempt("nft list table inet reweave").status() == 0;
  }

  /**
   * The kernel's VXLAN listens on every interface, and picks the link by its id alone. So the
   * filter takes a packet only from inside the tunnel, and only with the id of its sender's link.
   * Loading it again keeps the set of those links.
   */
  String filter() {
    List<String> forward =
        new ArrayList<>(List.of("iifname reweave0 drop", "oifname reweave0 drop"));
    List<String> subnets = new ArrayList<>();
    for (IpPrefix subnet : settings.routes()) {
      String match =
          "iifname \"rw-*\" " + (subnet.bits() == 32 ? "ip" : "ip6") + " daddr " + subnet;
      forward.addAll(
          List.of(match + " accept", "oifname \"rw-*\" ct state established,related accept"));
      subnets.add(match + " masquerade");
    }
    forward.addAll(
        List.of(
            "iifname \"rw-*\" oifname != \"rw-*\" drop",
            "iifname != \"rw-*\" oifname \"rw-*\" drop"));
    return """
    table inet reweave { set links { typeof ip6 saddr . @th,96,24; }; }
    flush table inet reweave
    table inet reweave {
      chain input {
        type filter hook input priority filter
        iifname reweave0 udp dport %1$d ip6 saddr . @th,96,24 @links accept
        udp dport %1$d drop
      }
      chain forward { type filter hook forward priority filter; %2$s; }
      %3$s
    }
    """
        .formatted(
            VXLAN_PORT,
            String.join("; ", forward),
            subnets.isEmpty()
                ? ""
                : "chain subnets { type nat hook postrouting priority srcnat; "
                    + String.join("; ", subnets)
                    + "; }");
  }

  /** The action is "add" or "delete". */
  String changeOfLink(String action, String ownKey, String peerKey) {
    return "nft %s element inet reweave links { %s . %d }"
        .formatted(action, names.tunnelAddress(peerKey), names.vxlanId(ownKey, peerKey));
  }

  void remove() throws IOException, InterruptedException {
    Tools.attempt("nft delete table inet reweave");
    for (String family : FAMILIES) {
      for (String line : Tools.run("ip " + family + " rule show").lines().toList()) {
        int priority = Integer.parseInt(line.split(":", 2)[0]);
        if (priority >= FIRST_PRIORITY && priority <= LAST_PRIORITY) {
          Tools.run("ip " + family + " rule delete priority " + priority);
        }
      }
      Tools.attempt("ip " + family + " route flush table " + MeshHost.TABLE);
      for (String prefix : prefixesOf(family)) {
        Tools.attempt("ip " + family + " route delete unreachable " + prefix);
      }
    }
  }
}
