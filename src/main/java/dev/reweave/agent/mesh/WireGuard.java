package dev.reweave.agent.mesh;

import dev.reweave.host.IpPrefix;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** One WireGuard interface of the host, in the kernel or else by wireguard-go. */
record WireGuard(Host host, String name) {
  /** So that a command's line stays short. */
  private static final int PEERS_AT_ONCE = 64;

  /** The cells of the interface's own line, and of each peer's by its key. */
  record Dump(List<String> own, Map<String, List<String>> peers) {
    String publicKey() {
      return own.get(1);
    }

    /** As ADDRESS:PORT, or "(none)". */
    String endpointOf(String peer) {
      return cell(peer, 2, "(none)");
    }

    Set<IpPrefix> allowedOf(String peer) {
      return Stream.of(cell(peer, 3, "").split(","))
          .flatMap(text -> IpPrefix.parse(text).stream())
          .collect(Collectors.toSet());
    }

    /** In seconds of the epoch, or 0. */
    long handshakeOf(String peer) {
      return Long.parseLong(cell(peer, 4, "0"));
    }

    private String cell(String peer, int index, String absent) {
      List<String> cells = peers.get(peer);
      return cells == null ? absent : cells.get(index);
    }
  }

  boolean exists() throws IOException {
    return host.hasInterface(name);
  }

  Dump dump() throws IOException, InterruptedException {
    List<List<String>> lines =
        host.run("wg show " + name + " dump")
            .lines()
            .map(line -> List.of(line.split("\t")))
            .filter(cells -> cells.size() == 4 || cells.size() == 8)
            .toList();
    if (lines.isEmpty()) {
      throw new IOException("wg shows nothing of " + name);
    }
    return new Dump(
        lines.get(0),
        lines.stream().skip(1).collect(Collectors.toMap(cells -> cells.get(0), cells -> cells)));
  }

  /**
   * Changes only what differs, since setting the port again would close its socket for a moment.
   */
  Dump ensure(HostState.Device wanted) throws IOException, InterruptedException {
    if (!exists() && host.attempt("ip link add " + name + " type wireguard").status() != 0) {
      host.run("wireguard-go " + name);
    }
    Dump present = dump();
    if (!present
        .own
        .get(3)
        .equals(wanted.mark() == 0 ? "off" : "0x" + Integer.toHexString(wanted.mark()))) {
      host.run("wg set " + name + " fwmark " + wanted.mark());
    }
    if (!present.publicKey().equals(wanted.publicKey())) {
      host.runOn("wg set " + name + " private-key /dev/stdin", wanted.privateKey());
    }
    if (!present.own.get(2).equals(String.valueOf(wanted.port()))) {
      host.run("wg set " + name + " listen-port " + wanted.port());
    }
    return present;
  }

  /**
   * Forgets a peer's sessions, and the time of its last handshake. WireGuard takes any earlier one
   * for a replay, and so would shut out a host that has started with its clock behind.
   */
  void forget(String peer) throws IOException, InterruptedException {
    host.run("wg set " + name + " peer " + peer + " remove");
  }

  /**
   * This also puts back an endpoint that a forwarder has made roam, by rewriting a packet's source.
   */
  void setPeers(Map<String, HostState.Peer> wanted, Dump before, Set<String> rebooted)
      throws IOException, InterruptedException {
    List<String> forgotten = rebooted.stream().filter(key -> before.handshakeOf(key) > 0).toList();
    for (String key : forgotten) {
      forget(key);
    }
    Dump present = forgotten.isEmpty() ? before : dump();
    List<String> changes = new ArrayList<>();
    List<String> later = new ArrayList<>();
    wanted.forEach(
        (key, peer) -> {
          if (!addressOf(present.endpointOf(key)).equals(addressOf(peer.endpoint()))) {
            changes.add("peer " + key + " endpoint " + peer.endpoint());
          }
          // A keepalive starts a handshake, in case the peer has just made a session that is now
          // forgotten.
          if (forgotten.contains(key) || !present.cell(key, 7, "off").equals("off")) {
            later.add(
                "peer "
                    + key
                    + " persistent-keepalive "
                    + (forgotten.contains(key) ? "25" : "off"));
          }
          Set<IpPrefix> allowed = present.allowedOf(key);
          if (!allowed.equals(peer.allowed())) {
            // A subnet goes to its new peer before the old one is set.
            (allowed.containsAll(peer.allowed()) ? later : changes)
                .add(
                    "peer "
                        + key
                        + " allowed-ips "
                        + peer.allowed().stream()
                            .map(IpPrefix::toString)
                            .sorted()
                            .collect(Collectors.joining(",")));
          }
        });
    present.peers.keySet().stream()
        .filter(key -> !wanted.containsKey(key))
        .forEach(key -> later.add("peer " + key + " remove"));
    changes.addAll(later);
    for (int at = 0; at < changes.size(); at += PEERS_AT_ONCE) {
      host.run(
          "wg set "
              + name
              + " "
              + String.join(
                  " ", changes.subList(at, Math.min(changes.size(), at + PEERS_AT_ONCE))));
    }
  }

  static Optional<IpPrefix> addressOf(String endpoint) {
    return IpPrefix.parse(endpoint.replaceAll(":\\d+$|[\\[\\]]", ""));
  }

  /** That ends its wireguard-go too. */
  void delete() throws IOException, InterruptedException {
    if (exists()) {
      host.run("ip link delete " + name);
    }
  }
}
