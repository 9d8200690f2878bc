package dev.reweave.node.mesh;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.stream.Collectors;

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
   * The kernel's VXLAN listens on every interface, so without the first rule anyone could send
   * packets into the mesh.
   */
  String filter() {
    String toSubnets =
        settings.routes().stream()
            .map(
                subnet ->
                    "iifname \"rw-*\" "
                        + (subnet.bits() == 32 ? "ip" : "ip6")
                        + " daddr "
                        + subnet
                        + " VERDICT; ")
            .collect(Collectors.joining());
    return """
    table inet reweave
    delete table inet reweave
    table inet reweave {
      chain input { type filter hook input priority filter; udp dport %d iifname != "%s" drop; }
      chain forward { type filter hook forward priority filter; %siifname "rw-*" oifname != "rw-*" drop; }
    %s}
    """
        .formatted(
            VXLAN_PORT,
            MeshNames.WIREGUARD,
            toSubnets.replace("VERDICT", "accept"),
            toSubnets.isEmpty()
                ? ""
                : "  chain subnets { type nat hook postrouting priority srcnat; "
                    + toSubnets.replace("VERDICT", "masquerade")
                    + "}\n");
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
