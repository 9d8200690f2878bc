package dev.reweave.agent.mesh;

import dev.reweave.agent.links.Neighbour;
import dev.reweave.protocol.observed.MeshAttributes;
import java.io.IOException;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What a neighbour has said about itself, checked, so that no command sees anything else of it.
 *
 * @param host null for an outbound-only neighbour, whose first packet tells WireGuard where it is
 */
record MeshPeer(String key, @Nullable String host, int port, int agentPort, String boot) {
  private static final Pattern HOST =
      Pattern.compile(
          "https?://([A-Za-z0-9][A-Za-z0-9.-]*|\\[[0-9A-Fa-f:]+])(?::(\\d{1,5}))?(/.*)?");

  static MeshPeer of(Neighbour peer) throws IOException {
    Map<String, String> attributes = peer.attributes();
    if (!attributes.containsKey(MeshAttributes.PORT)) {
      throw new IOException("the peer has yet to say that it runs the built-in WireGuard mesh");
    }

    String boot = attributes.getOrDefault(MeshAttributes.BOOT, "");
    if (peer.address().isEmpty()) {
      return new MeshPeer(peer.key(), null, 0, 0, boot);
    }
    Matcher host = HOST.matcher(peer.address());
    String port = attributes.getOrDefault(MeshAttributes.PORT, "");
    if (!host.matches() || !port.matches("[1-9]\\d{0,4}")) {
      throw new IOException("the peer's address or WireGuard port is not valid");
    }
    return new MeshPeer(
        peer.key(),
        host.group(1),
        Integer.parseInt(port),
        host.group(2) != null
            ? Integer.parseInt(host.group(2))
            : peer.address().startsWith("https") ? 443 : 80,
        boot);
  }

  String link() {
    return MeshNames.linkTo(key);
  }
}
