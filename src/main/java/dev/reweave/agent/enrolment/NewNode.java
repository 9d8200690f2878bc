package dev.reweave.agent.enrolment;

import dev.reweave.agent.settings.PlainSettings;
import dev.reweave.agent.settings.SharedSettings;
import dev.reweave.agent.store.NodeFolder;
import dev.reweave.host.Addresses;
import dev.reweave.host.KnownSettings;
import dev.reweave.host.Secrets;
import dev.reweave.protocol.Contact;
import dev.reweave.protocol.Identity;
import dev.reweave.protocol.Invitation;
import dev.reweave.protocol.NodeState;
import dev.reweave.protocol.SigningKey;
import dev.reweave.protocol.trust.Authorities;
import dev.reweave.refusal.Refusal;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A node that is about to get a folder. */
public record NewNode(String name, String address, String secret, Map<String, String> settings) {

  private static final int USUAL_MAX_LINKS = 256;
  private static final int SPARE_LINKS = 16;
  private static final int MAX_PORT = 65_535;

  public static NewNode of(String name, String address) {
    requireName(name);
    Optional<String> fault = Addresses.faultOf(address);
    if (fault.isPresent()) {
      throw Refusal.invalid(
          "'" + address + "' cannot be the address of '" + name + "'. " + fault.get());
    }
    return new NewNode(name, address, Secrets.fresh(), Map.of());
  }

  /** It has no address, and serves its own operator on a port of the loopback interface. */
  public static NewNode outboundOnly(String name, int port) {
    requireName(name);
    if (port < 0 || port > MAX_PORT) {
      throw Refusal.invalid("--port must be from 0 to " + MAX_PORT + ".");
    }
    return new NewNode(
        name,
        "",
        Secrets.fresh(),
        Map.of(
            "reweave.node.outbound-only",
            "true",
            "server.address",
            "127.0.0.1",
            "server.port",
            String.valueOf(port)));
  }

  /** The node that an earlier try has written. */
  static NewNode in(NodeFolder folder) throws IOException {
    Map<String, String> lines = new HashMap<>();
    folder.settings().forEach((name, value) -> lines.put(name.toString(), value.toString()));
    PlainSettings settings = PlainSettings.of(lines);
    return new NewNode(
        folder.charter().name(),
        settings.flag("reweave.node.outbound-only")
            ? ""
            : settings.text("reweave.node.address", ""),
        folder.secret(),
        lines);
  }

  private static void requireName(String name) {
    if (!Identity.isName(name)) {
      throw Refusal.invalid("An agent's name has 1 to 256 characters, and no control characters.");
    }
  }

  public NewNode with(Map<String, String> more) {
    Map<String, String> all = new HashMap<>(settings);
    all.putAll(more);
    return new NewNode(name, address, secret, all);
  }

  /** Refuses a misspelt setting before a folder is made with it. */
  public NewNode withOperators(Map<String, String> more) {
    more.keySet().forEach(KnownSettings.OF_AGENTS::require);
    return with(more);
  }

  /** With a sponsor's authorities, unless its own operator has set some. */
  private NewNode under(@Nullable Authorities authorities) {
    return authorities == null || settings.containsKey("reweave.node.authorities")
        ? this
        : new NewNode(
                name,
                address,
                secret,
                Map.of(
                    "reweave.node.authorities",
                    String.join(",", authorities.keys()),
                    "reweave.node.quorum",
                    String.valueOf(authorities.quorum()),
                    "reweave.node.authorities-version",
                    String.valueOf(authorities.version())))
            .with(settings);
  }

  /** With the settings that an invitation passes on, unless its own operator has set them. */
  public NewNode invitedBy(Invitation invitation) {
    return new NewNode(name, address, secret, SharedSettings.of(invitation))
        .with(settings)
        .under(invitation.authorities());
  }

  SigningKey key() {
    return new SigningKey(Secrets.bytesOf(secret));
  }

  public Contact contact() {
    return new Contact(
        new Identity(name, key().publicKey()),
        address,
        PlainSettings.of(settings).below(KnownSettings.ATTRIBUTES),
        0);
  }

  public NodeFolder writeTo(
      Path folder, NodeFolder.Charter charter, String supervisorKey, NodeState state)
      throws IOException {
    Map<String, String> lines = new HashMap<>();
    lines.put("reweave.node.supervisor-key", supervisorKey);
    lines.put(
        "reweave.node.max-links",
        String.valueOf(Math.max(USUAL_MAX_LINKS, state.links().size() + SPARE_LINKS)));
    lines.putAll(ownSettings());
    return NodeFolder.create(folder, charter, secret, state, lines);
  }

  /** What follows from its address, and what its operator has set. */
  Map<String, String> ownSettings() {
    Map<String, String> lines = new HashMap<>(address.isEmpty() ? Map.of() : linesOfAddress());
    lines.putAll(settings);
    return lines;
  }

  private Map<String, String> linesOfAddress() {
    URI uri = URI.create(address);
    boolean loopback = Addresses.isLoopbackHost(uri.getHost());
    return Map.of(
        "server.address",
        loopback ? uri.getHost().replaceAll("[\\[\\]]", "") : "0.0.0.0",
        "server.port",
        String.valueOf(
            uri.getPort() > 0 ? uri.getPort() : uri.getScheme().equals("https") ? 443 : 80),
        "reweave.node.address",
        address);
  }

  @Override
  public String toString() {
    return name;
  }
}
