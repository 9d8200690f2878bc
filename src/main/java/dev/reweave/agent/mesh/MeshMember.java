package dev.reweave.agent.mesh;

import dev.reweave.agent.settings.PlainSettings;
import dev.reweave.agent.store.NodeFolder;
import dev.reweave.host.IpPrefix;
import dev.reweave.host.SettingSource;
import dev.reweave.protocol.observed.MeshAttributes;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * One member of a mesh. From its key, its settings and its neighbours' keys alone follows the state
 * that its host should have.
 */
public final class MeshMember {
  final MeshSettings settings;
  final MeshNames names;
  final String ipv4;
  final Path keyFile;

  private final String key;

  MeshMember(String overlayId, String key, Path keyFile, MeshSettings settings) {
    this.settings = settings;
    this.key = key;
    this.keyFile = keyFile;
    names = new MeshNames(overlayId, settings.prefix());
    ipv4 =
        settings.address() == null
            ? names.ipv4(key)
            : settings.address().address().getHostAddress();
  }

  /** Nothing unless the settings turn the mesh on. */
  public static Optional<MeshMember> of(NodeFolder folder, SettingSource source)
      throws IOException {
    Optional<MeshSettings> settings = MeshSettings.from(source);
    return settings.isEmpty()
        ? Optional.empty()
        : Optional.of(
            new MeshMember(
                folder.charter().overlayId(),
                folder.key().publicKey(),
                folder.path().resolve("key"),
                settings.get()));
  }

  public static Optional<MeshMember> of(NodeFolder folder) throws IOException {
    return of(folder, PlainSettings.of(folder.settings()));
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

  HostState hostWith(Collection<String> peerKeys) {
    return new HostState(
        MeshNames.publicKeyOf(key),
        settings.port(),
        List.of(ipv4 + "/32", names.ipv6(key) + "/128"),
        names.tunnelAddress(key),
        new TreeMap<>(
            Map.of(
                "-4",
                routing(names.ipv4Prefix().toString()),
                "-6",
                routing(names.ipv6Prefix(), names.tunnelPrefix()))),
        filter(),
        Bird.configuration(names, ipv4, names.ipv6(key), settings.routes()),
        !settings.routes().isEmpty(),
        peerKeys.stream().map(this::linkTo).toList());
  }

  LinkState linkTo(String peerKey) {
    return new LinkState(
        MeshNames.linkTo(peerKey),
        MeshNames.publicKeyOf(peerKey),
        names.vxlanId(key, peerKey),
        endOf(key),
        endOf(peerKey));
  }

  private LinkState.End endOf(String member) {
    return new LinkState.End(
        names.tunnelAddress(member), names.linkLocal(member), names.hardwareAddress(member));
  }

  private HostState.Routing routing(String... prefixes) {
    SortedMap<Integer, String> rules =
        new TreeMap<>(
            Map.of(HostState.FIRST_PRIORITY, "to " + prefixes[0] + " lookup " + HostState.TABLE));
    if (settings.acceptRoutes()) {
      // The host's own networks come before the subnets of others, and those before its default
      // route.
      rules.put(HostState.LAST_PRIORITY - 1, "lookup main suppress_prefixlength 0");
      rules.put(HostState.LAST_PRIORITY, "lookup " + HostState.TABLE);
    }
    return new HostState.Routing(List.of(prefixes), rules);
  }

  /**
   * The kernel's VXLAN listens on every interface, and picks the link by its id alone. So the
   * filter takes a packet only from inside the tunnel, and only with the id of its sender's link.
   * Loading it again keeps the set of those links.
   */
  private String filter() {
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
            HostState.VXLAN_PORT,
            String.join("; ", forward),
            subnets.isEmpty()
                ? ""
                : "chain subnets { type nat hook postrouting priority srcnat; "
                    + String.join("; ", subnets)
                    + "; }");
  }
}
