package dev.reweave.agent.mesh;

import dev.reweave.agent.links.Neighbour;
import dev.reweave.agent.store.NodeFolder;
import dev.reweave.agent.store.StateStore;
import dev.reweave.host.IpPrefix;
import dev.reweave.protocol.Contact;
import dev.reweave.protocol.Link;
import dev.reweave.refusal.Refusal;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds out why a host cannot reach a peer. It changes nothing. */
public record Doctor(MeshMember member, NodeFolder folder) {
  private static final Host HOST = new LinuxHost();
  private static final Bird BIRD = new Bird(HOST);

  /** WireGuard renews a session that carries traffic every two minutes. */
  private static final long SESSION_SECONDS = 180;

  private static final int HEADER_BYTES = 48;

  /** The result of one test, which says what to do if it has failed. */
  public record Finding(boolean sound, String text) {}

  /**
   * Examines the host and then its neighbours, or one peer: a neighbour's name or any mesh address.
   */
  public List<Finding> examine(@Nullable String peer) throws IOException, InterruptedException {
    List<String> faults = new ArrayList<>(Prerequisites.ofHost());
    if (faults.isEmpty() && !(HOST.hasInterface(MeshNames.WIREGUARD) && BIRD.answers())) {
      faults.add("The mesh is not set up. Start the agent, and read its log.");
    }
    if (!faults.isEmpty()) {
      return faults.stream().map(fault -> new Finding(false, fault)).toList();
    }
    List<Finding> findings =
        new ArrayList<>(
            List.of(
                new Finding(
                    true, "This host has the mesh addresses " + member.describeAddresses() + ".")));
    List<Contact> neighbours =
        new StateStore(folder.path())
            .read().links().values().stream()
                .map(Link::peer)
                .filter(contact -> peer == null || contact.name().equals(peer))
                .distinct()
                .toList();
    for (Contact neighbour : neighbours) {
      Finding found = ofNeighbour(neighbour);
      findings.add(new Finding(found.sound, neighbour.name() + ": " + found.text));
    }
    if (peer != null && neighbours.isEmpty()) {
      InetAddress address =
          IpPrefix.parse(peer)
              .orElseThrow(
                  () ->
                      Refusal.invalid(
                          "'"
                              + peer
                              + "' is not a neighbour. For any other member give its mesh address,"
                              + " which 'reweave hosts' lists."))
              .address();
      findings.add(ofAddress(address.getHostAddress()));
    }
    return findings;
  }

  private Finding ofNeighbour(Contact neighbour) throws IOException, InterruptedException {
    MeshPeer peer;
    try {
      peer = MeshPeer.of(Neighbour.of(neighbour), member.names);
    } catch (IOException unusable) {
      return new Finding(false, "There is no tunnel, since " + unusable.getMessage() + ".");
    }
    if (HOST.ping(peer.link(), member.names.linkLocal(peer.key())).isEmpty()) {
      return new Finding(false, causeOfSilence(neighbour, peer));
    }
    if (!BIRD.hasNeighbourOn(peer.link())) {
      return new Finding(
          false,
          "The tunnel works, but no route comes over it. Let UDP port 6696 in on the interfaces"
              + " rw-*, at both ends.");
    }
    if (losesLargePackets(member.names.linkLocal(peer.key()) + "%" + peer.link())) {
      return new Finding(
          false,
          "Large packets are lost in the tunnel. The path between the hosts needs an MTU of 1,410"
              + " bytes, or 1,430 over IPv6.");
    }
    return agentIsSilent(neighbour)
        ? new Finding(
            false,
            "The tunnel works, but its agent does not answer at "
                + neighbour.address()
                + ". Start it, or let that TCP port in.")
        : ofAddress(peer.ipv4());
  }

  private String causeOfSilence(Contact neighbour, MeshPeer peer)
      throws IOException, InterruptedException {
    long handshake =
        HOST.run("wg show " + MeshNames.WIREGUARD + " latest-handshakes")
            .lines()
            .filter(line -> line.startsWith(MeshNames.publicKeyOf(peer.key())))
            .mapToLong(line -> Long.parseLong(line.split("\t", 2)[1]))
            .findFirst()
            .orElse(0);
    long age = Instant.now().getEpochSecond() - handshake;
    if (agentIsSilent(neighbour)) {
      return "Neither its tunnel nor its agent's port at "
          + neighbour.address()
          + " answers. The host is down, or a firewall blocks all of it.";
    }
    String port =
        "WireGuard's UDP port "
            + member.settings.port()
            + " here"
            + (peer.endpoint() == null ? "" : " and at " + peer.endpoint());
    return age > SESSION_SECONDS
        ? "WireGuard has no handshake with it. Let in " + port + "."
        : "The last handshake was "
            + age
            + " s ago, but no echo comes through now. Most likely a firewall drops "
            + port
            + ". If that is open, let in UDP port "
            + HostState.VXLAN_PORT
            + " on "
            + MeshNames.WIREGUARD
            + ", and ICMPv6 on the interfaces rw-*.";
  }

  private static boolean agentIsSilent(Contact neighbour) {
    if (neighbour.address().isEmpty()) {
      return false;
    }
    URI uri = URI.create(neighbour.address());
    try (Socket socket = new Socket()) {
      socket.connect(
          new InetSocketAddress(
              uri.getHost(),
              uri.getPort() > 0 ? uri.getPort() : uri.getScheme().equals("https") ? 443 : 80),
          3000);
      return false;
    } catch (IOException unreachable) {
      return true;
    }
  }

  private static Finding ofAddress(String address) throws IOException, InterruptedException {
    if (!HOST.attempt("ip route get " + address).output().contains(" dev " + MeshNames.LINKS)) {
      return new Finding(
          false,
          "The mesh has no route to "
              + address
              + ". That host is down, or its links are failing; 'reweave links' shows which.");
    }
    if (!InetAddress.getByName(address).isReachable(3000)) {
      return new Finding(
          false,
          "There is a route to "
              + address
              + ", but no echo. Let the hosts on the way forward between their interfaces rw-*.");
    }
    return losesLargePackets(address)
        ? new Finding(
            false,
            "Large packets to "
                + address
                + " are lost, so a link on the way has too small an MTU. Run this on those hosts.")
        : new Finding(
            true,
            address
                + " answers"
                + (LinuxHost.find("ping").isEmpty()
                    ? ". Install ping to test the MTU too."
                    : ", also to large packets."));
  }

  private static boolean losesLargePackets(String address)
      throws IOException, InterruptedException {
    int payload = HostState.MTU - HEADER_BYTES;
    return LinuxHost.find("ping").isPresent()
        && HOST.attempt("ping -n -c 1 -w 3 -i 0.5 -s " + payload + " " + address).status() != 0;
  }
}
