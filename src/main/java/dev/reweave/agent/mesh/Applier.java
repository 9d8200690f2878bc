package dev.reweave.agent.mesh;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Brings a host to a wanted state. Each method is safe to repeat, and disturbs nothing that is in
 * place.
 */
final class Applier {
  private final Host host;
  private final Bird bird;
  private final Forwarding forwarding;
  private final Path folder;
  private final WireGuard outer;
  private final WireGuard inner;
  private String loadedFilter = "";

  Applier(Host host, Bird bird, Forwarding forwarding, Path folder) {
    this.host = host;
    this.bird = bird;
    this.forwarding = forwarding;
    this.folder = folder;
    outer = new WireGuard(host, MeshNames.WIREGUARD);
    inner = new WireGuard(host, MeshNames.MEMBERS);
  }

  /** The guards come first, so that no packet is ever sent or taken without them. */
  synchronized void apply(HostState wanted, Forwarding.Own own)
      throws IOException, InterruptedException {
    boolean first = loadedFilter.isEmpty();
    if (first) {
      requireOwnInterface(wanted);
    }
    boolean isNew = !outer.exists() || !inner.exists();
    if (isNew) {
      route(wanted, RouteKeeper::guardsAmong);
    }
    if (!loadedFilter.equals(wanted.filter())
        || !host.attempt("nft list chain inet reweave input").output().contains("drop")) {
      host.runOn("nft -f", wanted.filter());
      loadedFilter = wanted.filter();
    }
    if (isNew || first) {
      outer.ensure(wanted.outer());
    }
    WireGuard.Dump peers = inner.ensure(wanted.inner());
    forwarding.turnOn(own);
    host.runOn("ip -batch", addressesOf(wanted));
    route(wanted, UnaryOperator.identity());
    if (first) {
      removeRoutesOfEarlierRelease(wanted);
    }
    bird.ensureRunning(wanted.birdConfiguration());
    inner.setPeers(wanted.peers(), peers);
  }

  /** The transport address is deprecated, so that no program is given it as its source. */
  private static String addressesOf(HostState wanted) {
    return wanted.addresses().stream()
            .map(address -> "address replace " + address + " dev lo\n")
            .collect(Collectors.joining())
        + "address replace "
        + wanted.transportAddress()
        + "/128 dev lo preferred_lft 0\n"
        + Stream.of(wanted.outer(), wanted.inner())
            .map(device -> "link set %s mtu %d up\n".formatted(device.name(), device.mtu()))
            .collect(Collectors.joining())
        + "address replace %s/48 dev %s nodad\n"
            .formatted(wanted.tunnelAddress(), wanted.outer().name());
  }

  private void route(HostState wanted, UnaryOperator<List<String>> choice)
      throws IOException, InterruptedException {
    for (Map.Entry<String, List<String>> family : wanted.routing().entrySet()) {
      new RouteKeeper(host, family.getKey(), folder).apply(choice.apply(family.getValue()));
    }
  }

  /** Release 0.1.0 refused whole prefixes in the main table, and routed IPv4 by Babel. */
  private void removeRoutesOfEarlierRelease(HostState state)
      throws IOException, InterruptedException {
    host.attemptOn(
        "ip -force -batch",
        state.prefixes().stream()
                .map(prefix -> "route delete unreachable " + prefix + " metric 4294967295\n")
                .collect(Collectors.joining())
            + "route flush table "
            + Routing.BABEL_TABLE
            + "\n");
  }

  private void requireOwnInterface(HostState wanted) throws IOException, InterruptedException {
    if (outer.exists()
        && !List.of("(none)", wanted.outer().publicKey()).contains(outer.dump().publicKey())) {
      throw new IOException(
          "This host is in a mesh as another node already. Run 'reweave teardown' with that node's"
              + " folder first.");
    }
  }

  /** Setting the endpoint again also looks its name up again. */
  void apply(LinkState link, MeshPeer peer) throws IOException, InterruptedException {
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
        address flush dev %1$s to 0.0.0.0/0
        address replace %2$s/64 dev %1$s nodad
        neighbour replace %3$s lladdr %4$s dev %1$s nud permanent
        """
            .formatted(
                link.name(),
                link.own().linkLocal(),
                link.far().linkLocal(),
                link.far().hardware()));
  }

  void remove(LinkState link) throws IOException, InterruptedException {
    if (outer.exists()) {
      host.run("wg set " + MeshNames.WIREGUARD + " peer " + link.publicKey() + " remove");
    }
    if (host.hasInterface(link.name())) {
      host.attempt("ip link delete " + link.name());
    }
    bird.forget(link.name());
  }

  /** Deleting the outer interface takes the links with it. */
  synchronized void remove(HostState state) throws IOException, InterruptedException {
    requireOwnInterface(state);
    inner.delete();
    outer.delete();
    bird.stop();
    for (String address :
        Stream.concat(state.addresses().stream(), Stream.of(state.transportAddress() + "/128"))
            .toList()) {
      host.attempt("ip address delete " + address + " dev lo");
    }
    forwarding.restore();
    host.attempt("nft delete table inet reweave");
    route(state, lines -> List.of());
    removeRoutesOfEarlierRelease(state);
    for (String family : state.routing().keySet()) {
      for (String table : List.of(Routing.BABEL_TABLE, Routing.MEMBERS_TABLE)) {
        host.attempt("ip " + family + " route flush table " + table);
      }
    }
    for (Path file : host.list(Host.FOLDER)) {
      host.delete(file);
    }
    loadedFilter = "";
  }
}
