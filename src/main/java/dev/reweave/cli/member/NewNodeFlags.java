package dev.reweave.cli.member;

import static java.util.Objects.requireNonNullElse;

import dev.reweave.cli.support.Servers;
import dev.reweave.node.enrolment.NewNode;
import dev.reweave.node.settings.ServerSettings;
import dev.reweave.topology.Refusal;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags of the commands that make a single node on its own machine. */
final class NewNodeFlags {
  @Option(
      names = "--out",
      required = true,
      paramLabel = "FOLDER",
      description = "The node's folder.")
  Path folder = Path.of("");

  @Option(
      names = "--node",
      paramLabel = "NAME",
      description = "The node's name; by default its folder's.")
  private @Nullable String name;

  @Option(
      names = "--address",
      paramLabel = "URL",
      description = "Where other nodes reach it, such as http://host:9100.")
  private @Nullable String address;

  @Option(
      names = "--set",
      paramLabel = "NAME=VALUE",
      description = "A line for its node.properties, such as reweave.node.hook=/path.")
  private Map<String, String> settings = new HashMap<>();

  @Mixin final Servers servers = new Servers();

  NewNode toNode() {
    if (address == null) {
      throw Refusal.invalid("A new node needs --address, the URL at which other nodes reach it.");
    }
    return withSettings(NewNode.of(nodeName(), address));
  }

  NewNode toOutboundOnlyNode(int port) {
    if (address != null) {
      throw Refusal.invalid(
          "An outbound-only node has no address. Give --address or --outbound-only.");
    }
    return withSettings(NewNode.outboundOnly(nodeName(), port));
  }

  /** The node trusts what the command trusts, unless its operator has set something else. */
  private NewNode withSettings(NewNode node) {
    return node.with(
            servers
                .caFile()
                .filter(file -> !settings.containsKey("reweave.trust-bundle"))
                .map(ServerSettings::linesToTrust)
                .orElse(Map.of()))
        .withOperators(settings);
  }

  boolean hasAddress() {
    return address != null;
  }

  private String nodeName() {
    return requireNonNullElse(
        name, String.valueOf(folder.toAbsolutePath().normalize().getFileName()));
  }
}
