package dev.reweave.agent.mesh;

import dev.reweave.agent.store.NodeFolder;
import dev.reweave.host.IpPrefix;
import dev.reweave.host.LimitedLog;
import dev.reweave.host.Program;
import dev.reweave.protocol.SigningKey;
import dev.reweave.refusal.Refusal;
import java.io.IOException;
import java.math.BigInteger;
import java.net.DatagramSocket;
import java.net.Inet4Address;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** What a host needs for the mesh. */
public final class Prerequisites {
  private static final Host HOST = new LinuxHost();
  private static final int CAP_NET_ADMIN = 12;

  /** Debian's package for each tool. */
  private static final Map<String, String> PACKAGES =
      Map.of(
          "ip",
          "iproute2",
          "wg",
          "wireguard-tools",
          "bird",
          "bird2",
          "nft",
          "nftables",
          "ping",
          "iputils-ping");

  private Prerequisites() {}

  /** Throws a {@link Refusal} that names all that a new member's host lacks. */
  public static void require(MeshSettings settings) throws IOException, InterruptedException {
    List<String> faults = new ArrayList<>(ofHost());
    if (faults.isEmpty() && HOST.hasInterface(MeshNames.WIREGUARD)) {
      faults.add(
          "This host is in a mesh already. Run 'reweave teardown' with that node's folder first.");
    } else if (faults.isEmpty()) {
      faults.addAll(ofWireGuard());
      faults.addAll(ofFilter(HOST, settings));
      faults.addAll(
          ofPort(settings.port(), "Choose another with --set reweave.node.wireguard.port=N."));
      Stream.of(HostState.VXLAN_PORT, HostState.INNER_PORT)
          .forEach(port -> faults.addAll(ofPort(port, "The mesh needs it inside its tunnels.")));
      NetworkInterface.networkInterfaces()
          .flatMap(NetworkInterface::inetAddresses)
          .filter(
              own ->
                  own instanceof Inet4Address && settings.prefix().contains(new IpPrefix(own, 32)))
          .forEach(
              own ->
                  faults.add(
                      "This host's address "
                          + own.getHostAddress()
                          + " is in the mesh's prefix "
                          + settings.prefix()
                          + ". Found the mesh with another --prefix."));
    }
    if (!faults.isEmpty()) {
      throw Refusal.invalid(
          "This host cannot run the WireGuard mesh yet, so nothing was done. "
              + String.join(" ", faults));
    }
  }

  static List<String> ofHost() throws IOException {
    Path status = Path.of("/proc/self/status");
    if (!Files.exists(status)) {
      return List.of("It needs Linux.");
    }
    List<String> faults = new ArrayList<>();
    if (Files.readAllLines(status).stream()
        .noneMatch(
            line ->
                line.startsWith("CapEff:")
                    && new BigInteger(line.substring(7).strip(), 16).testBit(CAP_NET_ADMIN))) {
      faults.add("Run this as root.");
    }
    List<String> missing =
        PACKAGES.keySet().stream()
            .filter(tool -> LinuxHost.find(tool).isEmpty())
            .map(PACKAGES::get)
            .sorted()
            .toList();
    if (!missing.isEmpty()) {
      faults.add("Install the packages " + String.join(" ", missing) + ".");
    }
    if (!Files.exists(Path.of("/proc/sys/net/ipv6"))) {
      faults.add("Turn the kernel's IPv6 on, which the tunnels use inside.");
    }
    faults.addAll(ofIpv6(HOST));
    return faults;
  }

  /** The host's other interfaces may stay without it. */
  static List<String> ofIpv6(Host host) throws IOException {
    List<String> off = new ArrayList<>();
    for (String each : List.of("default", "lo")) {
      if (host.read(Path.of("/proc/sys/net/ipv6/conf", each, "disable_ipv6"))
          .equals(Optional.of("1"))) {
        off.add("net.ipv6.conf." + each + ".disable_ipv6=0");
      }
    }
    return off.isEmpty()
        ? off
        : List.of(
            "The tunnels use IPv6 inside, so set "
                + String.join(" and ", off)
                + " with sysctl, and in /etc/sysctl.d too.");
  }

  /** With made-up keys, since the host has none yet. */
  static List<String> ofFilter(Host host, MeshSettings settings)
      throws IOException, InterruptedException {
    MeshMember trial =
        new MeshMember(
            new NodeFolder.Charter("", "", "", false),
            new byte[SigningKey.SEED_BYTES],
            Host.FOLDER,
            settings);
    Program.Result result =
        host.attemptOn(
            "nft -c -f -", new Filter(trial, Surroundings.ofNeighbours(Set.of(trial.key))).text());
    return result.status() == 0
        ? List.of()
        : List.of(
            "Its nftables or its kernel refuses the mesh's filter, and needs an upgrade: "
                + LimitedLog.oneLine(result.output().strip()));
  }

  private static List<String> ofWireGuard() throws IOException, InterruptedException {
    boolean inKernel = HOST.attempt("ip link add reweave-test type wireguard").status() == 0;
    if (inKernel) {
      HOST.run("ip link delete reweave-test");
    }
    return inKernel || LinuxHost.find("wireguard-go").isPresent()
        ? List.of()
        : List.of("Its kernel has no WireGuard, so install the package wireguard-go.");
  }

  private static List<String> ofPort(int port, String advice) {
    try {
      new DatagramSocket(port).close();
      return List.of();
    } catch (SocketException taken) {
      return List.of("UDP port " + port + " is in use. " + advice);
    }
  }
}
