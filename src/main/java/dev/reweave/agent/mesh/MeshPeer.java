package dev.reweave.agent.mesh;

import dev.reweave.agent.links.Neighbour;
import dev.reweave.host.IpPrefix;
import dev.reweave.protocol.observed.MeshAttributes;
import java.io.IOException;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What a neighbour has said about itself, checked, so that no command sees anything else of it.
 *
 * @param endpoint null for an outbound-only neighbour, whose first packet tells WireGuard where it
 *     is
 */
record MeshPeer(String key, String ipv4, @Nullable String endpoint) {
  private static final Pattern HOST =
      Pattern.compile("https?://([A-Za-z0-9][A-Za-z0-9.-]*|\\[[0-9A-Fa-f:]+])(:\\d+)?(/.*)?");

  static MeshPeer of(Neighbour peer, MeshNames names) throws IOException {
    Map<String, String> attributes = peer.attributes();
    if (!attributes.containsKey(MeshAttributes.IPV4)) {
      throw new IOException("the peer has yet to say that it runs the built-in WireGuard mesh");
    }
    String ipv4 =
        IpPrefix.parse(attributes.get(MeshAttributes.IPV4))
            .filter(address -> address.length() == 32 && names.ipv4Prefix().contains(address))
            .orElseThrow(
                () -> new IOException("the peer's mesh address is not in " + names.ipv4Prefix()))
            .address()
            .getHostAddress();
    if (peer.address().isEmpty()) {
      return new MeshPeer(peer.key(), ipv4, null);
    }
    Matcher host = HOST.matcher(peer.address());
    String port = attributes.getOrDefault(MeshAttributes.PORT, "");
    if (!host.matches() || !port.matches("[1-9]\\d{0,4}")) {
      throw new IOException("the peer's address or WireGuard port is not valid");
    }
    return new MeshPeer(peer.key(), ipv4, host.group(1) + ":" + port);
  }

  String link() {
    return MeshNames.linkTo(key);
  }
}
