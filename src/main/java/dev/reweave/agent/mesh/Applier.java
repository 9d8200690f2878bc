package dev.reweave.agent.mesh;

import dev.reweave.host.Secrets;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Brings a host to a wanted state. Each method is safe to repeat, and disturbs nothing that is in
 * place.
 */
final class Applier {
  private static final int VXLAN_BYTES = 70;

  /**
   * systemd-networkd deletes the rules and routes that it has not made, unless they have this
   * protocol.
   */
  private static final String KEPT = " protocol kernel";

  private final Host host;
  private final Bird bird;
  private final Forwarding forwarding;
  private final Path keyFile;
  private boolean applied;

  Applier(Host host, Bird bird, Path keyFile) {
    this.host = host;
    this.bird = bird;
    this.keyFile = keyFile;
    forwarding = new Forwarding(host);
  }

  /** The guards come first, so that no packet is ever sent without them. */
  synchronized void apply(HostState wanted) throws IOException, InterruptedException {
    boolean isNew = !host.hasInterface(MeshNames.WIREGUARD);
    if (!isNew && !applied) {
      requireOwnInterface(wanted);
    }
    for (Map.Entry<String, HostState.Routing> family : wanted.routing().entrySet()) {
      route(family.getKey(), family.getValue(), wanted.links());
    }
    if (!applied || host.attempt("nft list table inet reweave").status() != 0) {
      host.runOn("nft -f", wanted.filter());
      for (LinkState link : wanted.links()) {
        host.run(inFilter("add", link));
      }
    }
    if (isNew
        && host.attempt("ip link add " + MeshNames.WIREGUARD + " type wireguard").status() != 0) {
      host.run("wireguard-go " + MeshNames.WIREGUARD);
    }
    if (isNew || !applied) {
      configureWireGuard(wanted);
    }
    forwarding.turnOn(wanted.forwardsIpv4());
    host.runOn(
        "ip -batch",
        wanted.addresses().stream()
                .map(address -> "address replace " + address + " dev lo\n")
                .collect(Collectors.joining())
            + "link set %s mtu %d up\naddress replace %s/48 dev %1$s nodad\n"
                .formatted(
                    MeshNames.WIREGUARD, HostState.MTU + VXLAN_BYTES, wanted.tunnelAddress()));
    bird.ensureRunning(wanted.birdConfiguration());
    applied = true;
  }

  private void route(String family, HostState.Routing wanted, List<LinkState> links)
      throws IOException, InterruptedException {
    String listed = host.run("ip " + family + " rule show");
    List<Integer> present = prioritiesIn(listed);
    List<String> batch = new ArrayList<>();
    for (String prefix : wanted.guarded()) {
      Stream.of(HostState.TABLE, "main")
          .forEach(
              table ->
                  batch.add(
                      "route replace unreachable "
                          + prefix
                          + " table "
                          + table
                          + " metric 4294967295"
                          + KEPT));
    }
    wanted
        .rules()
        .forEach(
            (priority, rule) -> {
              if (!present.contains(priority)) {
                batch.add("rule add priority " + priority + " " + rule + KEPT);
              }
            });
    present.stream()
        .filter(
            priority ->
                priority != HostState.TRANSIT_PRIORITY && !wanted.rules().containsKey(priority))
        .forEach(priority -> batch.add("rule delete priority " + priority));
    // A host forwards to the subnets of others even if it does not use them itself.
    links.stream()
        .filter(link -> !listed.contains(link.name()))
        .forEach(
            link ->
                batch.add(
                    "rule add priority "
                        + HostState.TRANSIT_PRIORITY
                        + " iif "
                        + link.name()
                        + " lookup "
                        + HostState.TABLE
                        + KEPT));
    host.runOn("ip " + family + " -batch", String.join("\n", batch) + "\n");
  }

  /** Of the mesh's own rules. */
  private static List<Integer> prioritiesIn(String listed) {
    return listed
        .lines()
        .map(line -> Long.parseLong(line.split(":", 2)[0]))
        .filter(
            priority -> priority >= HostState.FIRST_PRIORITY && priority <= HostState.LAST_PRIORITY)
        .map(Long::intValue)
        .toList();
  }

  /** Setting the port again would close its socket for a moment. */
  private void configureWireGuard(HostState wanted) throws IOException, InterruptedException {
    if (!show("public-key").equals(wanted.publicKey())) {
      host.runOn(
          "wg set " + MeshNames.WIREGUARD + " private-key",
          MeshNames.privateKeyOf(Secrets.bytesOf(host.read(keyFile).orElseThrow())));
    }
    if (!show("listen-port").equals(String.valueOf(wanted.port()))) {
      host.run("wg set " + MeshNames.WIREGUARD + " listen-port " + wanted.port());
    }
  }

  private String show(String what) throws IOException, InterruptedException {
    return host.run("wg show " + MeshNames.WIREGUARD + " " + what).strip();
  }

  private void requireOwnInterface(HostState wanted) throws IOException, InterruptedException {
    if (!List.of("(none)", "", wanted.publicKey()).contains(show("public-key"))) {
      throw new IOException(
          "This host is in a mesh as another node already. Run 'reweave teardown' with that node's"
              + " folder first.");
    }
  }

  /** Setting the endpoint again also looks its name up again. */
  void apply(LinkState link, String ownIpv4, MeshPeer peer)
      throws IOException, InterruptedException {
    host.run(inFilter("add", link));
    host.run(
        "wg set "
            + MeshNames.WIREGUARD
            + " peer "
            + link.publicKey()
            + " allowed-ips "
            + link.far().tunnel()
            + "/128"
            + (peer.endpoint() == null ? "" : " endpoint " + peer.endpoint()));
    if (!host.hasInterface(link.name())) {
      host.run(
          "ip link add %s address %s mtu %d type vxlan id %d local %s remote %s dev %s dstport %d nolearning"
              .formatted(
                  link.name(),
                  link.own().hardware(),
                  HostState.MTU,
                  link.vxlanId(),
                  link.own().tunnel(),
                  link.far().tunnel(),
                  MeshNames.WIREGUARD,
                  HostState.VXLAN_PORT));
      forwarding.turnOnFor(link.name());
    }
    host.runOn(
        "ip -batch",
        """
        link set %1$s up
        address replace %2$s/64 dev %1$s nodad
        address replace %3$s peer %4$s dev %1$s
        neighbour replace %5$s lladdr %6$s dev %1$s nud permanent
        neighbour replace %4$s lladdr %6$s dev %1$s nud permanent
        """
            .formatted(
                link.name(),
                link.own().linkLocal(),
                ownIpv4,
                peer.ipv4(),
                link.far().linkLocal(),
                link.far().hardware()));
  }

  void remove(LinkState link) throws IOException, InterruptedException {
    if (host.hasInterface(MeshNames.WIREGUARD)) {
      host.run("wg set " + MeshNames.WIREGUARD + " peer " + link.publicKey() + " remove");
    }
    if (host.hasInterface(link.name())) {
      host.attempt("ip link delete " + link.name());
    }
    bird.forget(link.name());
    for (String family : List.of("-4", "-6")) {
      host.attempt(
          "ip "
              + family
              + " rule delete priority "
              + HostState.TRANSIT_PRIORITY
              + " iif "
              + link.name());
    }
    host.attempt(inFilter("delete", link));
  }

  /** Deleting the WireGuard interface takes the links with it, and ends wireguard-go. */
  synchronized void remove(HostState state) throws IOException, InterruptedException {
    if (host.hasInterface(MeshNames.WIREGUARD)) {
      requireOwnInterface(state);
      host.run("ip link delete " + MeshNames.WIREGUARD);
    }
    bird.stop();
    for (String address : state.addresses()) {
      host.attempt("ip address delete " + address + " dev lo");
    }
    host.attempt("nft delete table inet reweave");
    for (Map.Entry<String, HostState.Routing> family : state.routing().entrySet()) {
      String ip = "ip " + family.getKey();
      for (int priority : prioritiesIn(host.run(ip + " rule show"))) {
        host.run(ip + " rule delete priority " + priority);
      }
      host.attempt(ip + " route flush table " + HostState.TABLE);
      for (String prefix : family.getValue().guarded()) {
        host.attempt(ip + " route delete unreachable " + prefix);
      }
    }
    forwarding.restore();
    for (Path file : host.list(Host.FOLDER)) {
      host.delete(file);
    }
    applied = false;
  }

  private static String inFilter(String action, LinkState link) {
    return "nft %s element inet reweave links { %s . %d }"
        .formatted(action, link.far().tunnel(), link.vxlanId());
  }
}
