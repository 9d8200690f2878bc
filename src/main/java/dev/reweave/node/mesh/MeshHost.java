package dev.reweave.node.mesh;

import dev.reweave.node.NodeFolder;
import dev.reweave.node.settings.PlainSettings;
import dev.reweave.protocol.observed.MeshAttributes;
import dev.reweave.web.Secrets;
import java.io.IOException;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * What the mesh sets up on a host. Each method is safe to repeat, and disturbs nothing that is in
 * place.
 */
public final class MeshHost {
  static final Path FOLDER = Path.of("/run/reweave-mesh");
  static final String TABLE = "7710";

  /**
   * The least that IPv6 allows, and the same on every link, so that no path has a narrower part.
   */
  static final int MTU = 1280;

  private static final int VXLAN_BYTES = 70;

  final MeshSettings settings;
  final MeshNames names;
  final String key;
  final String ipv4;
  private final Path keyFile;
  private final MeshRules rules;
  private boolean prepared;

  public MeshHost(NodeFolder folder, MeshSettings settings) throws IOException {
    this.settings = settings;
    key = folder.key().publicKey();
    keyFile = folder.path().resolve("key");
    names = new MeshNames(folder.charter().overlayId(), settings.prefix());
    ipv4 =
        settings.address() == null
            ? names.ipv4(key)
            : settings.address().address().getHostAddress();
    rules = new MeshRules(settings, names);
  }

  /** Nothing unless the folder's settings turn the mesh on. */
  public static Optional<MeshHost> of(NodeFolder folder) throws IOException {
    Optional<MeshSettings> settings = MeshSettings.from(PlainSettings.of(folder.settings()));
    return settings.isEmpty()
        ? Optional.empty()
        : Optional.of(new MeshHost(folder, settings.get()));
  }

  /** What its neighbours and the supervisor must know. */
  public Map<String, String> attributes() {
    return Map.of(
        MeshAttributes.IPV4,
        ipv4,
        MeshAttributes.IPV6,
        names.ipv6(key),
        MeshAttributes.PORT,
        String.valueOf(settings.port()));
  }

  public String describeAddresses() {
    return ipv4 + " and " + names.ipv6(key);
  }

  /** The guards come first, so that no packet is ever sent without them. */
  synchronized void prepare(Collection<String> peerKeys) throws IOException, InterruptedException {
    Files.createDirectories(FOLDER);
    boolean isNew = !Tools.hasInterface(MeshNames.WIREGUARD);
    if (!isNew && !prepared) {
      requireOwnInterface();
    }
    rules.apply(peerKeys.stream().map(MeshNames::linkTo).toList());
    if (!prepared || !MeshRules.hasFilter()) {
      Tools.runOn("nft -f", rules.filter());
      for (String peerKey : peerKeys) {
        Tools.run(rules.changeOfLink("add", key, peerKey));
      }
    }
    if (isNew
        && Tools.attempt("ip link add " + MeshNames.WIREGUARD + " type wireguard").status() != 0) {
      Tools.run("wireguard-go " + MeshNames.WIREGUARD);
    }
    if (isNew || !prepared) {
      configureWireGuard();
    }
    Forwarding.turnOn(!settings.routes().isEmpty());
    Tools.runOn(
        "ip -batch",
        """
        address replace %s/32 dev lo
        address replace %s/128 dev lo
        link set %s mtu %d up
        address replace %s/48 dev %3$s nodad
        """
            .formatted(
                ipv4,
                names.ipv6(key),
                MeshNames.WIREGUARD,
                MTU + VXLAN_BYTES,
                names.tunnelAddress(key)));
    Bird.ensureRunning(Bird.configuration(names, ipv4, names.ipv6(key), settings.routes()));
    prepared = true;
  }

  /** Setting the port again would close its socket for a moment. */
  private void configureWireGuard() throws IOException, InterruptedException {
    if (!show("public-key").equals(MeshNames.publicKeyOf(key))) {
      Tools.runOn(
          "wg set " + MeshNames.WIREGUARD + " private-key",
          MeshNames.privateKeyOf(Secrets.bytesOf(Files.readString(keyFile))));
    }
    if (!show("listen-port").equals(String.valueOf(settings.port()))) {
      Tools.run("wg set " + MeshNames.WIREGUARD + " listen-port " + settings.port());
    }
  }

  static String show(String what) throws IOException, InterruptedException {
    return Tools.run("wg show " + MeshNames.WIREGUARD + " " + what).strip();
  }

  private void requireOwnInterface() throws IOException, InterruptedException {
    if (!List.of("(none)", "", MeshNames.publicKeyOf(key)).contains(show("public-key"))) {
      throw new IOException(
          "This host is in a mesh as another node already. Run 'reweave teardown' with that node's"
              + " folder first.");
    }
  }

  /** Setting the endpoint again also looks its name up again. */
  void connect(MeshPeer peer) throws IOException, InterruptedException {
    String link = peer.link();
    Tools.run(rules.changeOfLink("add", key, peer.key()));
    Tools.run(
        "wg set "
            + MeshNames.WIREGUARD
            + " peer "
            + MeshNames.publicKeyOf(peer.key())
            + " allowed-ips "
            + names.tunnelAddress(peer.key())
            + "/128"
            + (peer.endpoint() == null ? "" : " endpoint " + peer.endpoint()));
    if (!Tools.hasInterface(link)) {
      Tools.run(
          "ip link add %s address %s mtu %d type vxlan id %d local %s remote %s dev %s dstport %d nolearning"
              .formatted(
                  link,
                  names.hardwareAddress(key),
                  MTU,
                  names.vxlanId(key, peer.key()),
                  names.tunnelAddress(key),
                  names.tunnelAddress(peer.key()),
                  MeshNames.WIREGUARD,
                  MeshRules.VXLAN_PORT));
      Forwarding.turnOnFor(link);
    }
    Tools.runOn(
        "ip -batch",
        """
        link set %1$s up
        address replace %2$s/64 dev %1$s nodad
        address replace %3$s peer %4$s dev %1$s
        neighbour replace %5$s lladdr %6$s dev %1$s nud permanent
        neighbour replace %4$s lladdr %6$s dev %1$s nud permanent
        """
            .formatted(
                link,
                names.linkLocal(key),
                ipv4,
                peer.ipv4(),
                names.linkLocal(peer.key()),
                names.hardwareAddress(peer.key())));
  }

  /** It needs nothing but the key, so no attribute can keep a former neighbour connected. */
  void disconnect(String peerKey) throws IOException, InterruptedException {
    String link = MeshNames.linkTo(peerKey);
    if (Tools.hasInterface(MeshNames.WIREGUARD)) {
      Tools.run(
          "wg set " + MeshNames.WIREGUARD + " peer " + MeshNames.publicKeyOf(peerKey) + " remove");
    }
    if (Tools.hasInterface(link)) {
      Tools.attempt("ip link delete " + link);
    }
    Bird.forget(link);
    MeshRules.forget(link);
    Tools.attempt(rules.changeOfLink("delete", key, peerKey));
  }

  /** The round trip of one echo over the link itself, whatever the routes say. */
  Optional<Duration> ping(String peerKey) throws IOException {
    NetworkInterface link = NetworkInterface.getByName(MeshNames.linkTo(peerKey));
    if (link == null) {
      return Optional.empty();
    }
    InetAddress peer =
        Inet6Address.getByAddress(
            null, InetAddress.getByName(names.linkLocal(peerKey)).getAddress(), link.getIndex());
    long start = System.nanoTime();
    return peer.isReachable(1900)
        ? Optional.of(Duration.ofNanos(System.nanoTime() - start))
        : Optional.empty();
  }

  /**
   * Removes all that was set up. Deleting the WireGuard interface takes the links with it, and ends
   * wireguard-go.
   */
  public synchronized void tearDown() throws IOException, InterruptedException {
    if (Tools.hasInterface(MeshNames.WIREGUARD)) {
      requireOwnInterface();
      Tools.run("ip link delete " + MeshNames.WIREGUARD);
    }
    Bird.stop();
    Tools.attempt("ip address delete " + ipv4 + "/32 dev lo");
    Tools.attempt("ip address delete " + names.ipv6(key) + "/128 dev lo");
    rules.remove();
    Forwarding.restore();
    if (Files.isDirectory(FOLDER)) {
      try (Stream<Path> files = Files.list(FOLDER)) {
        for (Path file : files.toList()) {
          Files.deleteIfExists(file);
        }
      }
    }
    prepared = false;
  }
}
