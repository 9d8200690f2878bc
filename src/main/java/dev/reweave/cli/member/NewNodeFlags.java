package dev.reweave.cli.member;

import static java.util.Objects.requireNonNullElse;

import dev.reweave.agent.enrolment.Differences;
import dev.reweave.agent.enrolment.NewNode;
import dev.reweave.agent.mesh.MeshMember;
import dev.reweave.agent.mesh.MeshSettings;
import dev.reweave.agent.settings.PlainSettings;
import dev.reweave.agent.settings.ServerSettings;
import dev.reweave.agent.store.NodeFolder;
import dev.reweave.cli.support.Servers;
import dev.reweave.host.KnownSettings;
import dev.reweave.refusal.Refusal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags of the commands that make a single node on its own machine. */
final class NewNodeFlags {
  @Option(
      names = "--out",
      paramLabel = "FOLDER",
      description =
          "The node's folder. Without it, the node is the installed service, which is then"
              + " started.")
  private @Nullable Path folder;

  @Option(
      names = "--node",
      paramLabel = "NAME",
      description = "The node's name; by default its folder's, or for the service the host's.")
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
  private List<String> settings = new ArrayList<>();

  @Option(
      names = "--route",
      paramLabel = "CIDR",
      description =
          "Offers a subnet behind this host to the WireGuard mesh. Repeat it for several.")
  private List<String> routes = new ArrayList<>();

  @Option(
      names = "--mesh-address",
      paramLabel = "IPV4",
      description = "Its address in the WireGuard mesh; by default one that follows from its key.")
  private @Nullable String meshAddress;

  @Mixin final Servers servers = new Servers();

  Path folder() {
    if (folder == null && !PackagedService.isInstalled()) {
      throw Refusal.invalid(
          "Give the node a folder with --out, since the package reweave-agent is not installed.");
    }
    return requireNonNullElse(folder, Path.of(PackagedService.FOLDER));
  }

  /** Refuses the mesh's flags for a node that is in none. */
  void requireMeshFor(NewNode node) {
    if ((meshAddress != null || !routes.isEmpty())
        && MeshSettings.from(PlainSettings.of(node.settings())).isEmpty()) {
      throw Refusal.invalid(
          "--route and --mesh-address need an overlay that was founded with --wireguard.");
    }
  }

  /** What follows a found or a join. */
  String finish() throws IOException, InterruptedException {
    return MeshMember.of(new NodeFolder(folder()))
            .map(host -> "Its mesh addresses are " + host.describeAddresses() + ". ")
            .orElse("")
        + PackagedService.start(folder());
  }

  NewNode toNode() throws IOException {
    if (address == null) {
      throw Refusal.invalid("A new node needs --address, the URL at which other nodes reach it.");
    }
    return withSettings(NewNode.of(nodeName(), address));
  }

  NewNode toOutboundOnlyNode(int port) throws IOException {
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
                .filter(file -> !settings().containsKey("reweave.trust-bundle"))
                .map(ServerSettings::linesToTrust)
                .orElse(Map.of()))
        .withOperators(settings());
  }

  /** The lines of node.properties that the flags ask for. */
  private Map<String, String> settings() {
    Map<String, String> lines =
        new HashMap<>(
            routes.isEmpty()
                ? Map.of()
                : Map.of(MeshSettings.PREFIX + "routes", String.join(",", routes)));
    Optional.ofNullable(meshAddress)
        .ifPresent(chosen -> lines.put(MeshSettings.PREFIX + "address", chosen));
    for (String line : settings) {
      String[] parts = line.split("=", 2);
      if (parts.length < 2) {
        throw Refusal.invalid("--set takes NAME=VALUE, such as reweave.node.max-links=32.");
      }
      KnownSettings.OF_AGENTS.require(parts[0]);
      if (PlainSettings.of(lines).exactly(parts[0]) != null) {
        throw Refusal.invalid(
            parts[0]
                + " is given twice. Give it once, with commas between the elements of a list.");
      }
      lines.put(parts[0], parts[1]);
    }
    return lines;
  }

  /** For a folder that exists. */
  Differences differences() throws IOException {
    Differences differences =
        new Differences(new NodeFolder(folder()))
            .of("the node's name", name, NodeFolder.Charter::name)
            .ofSettings(settings());
    return address == null
        ? differences
        : differences.ofSettings(Map.of("reweave.node.address", address));
  }

  boolean hasAddress() {
    return address != null;
  }

  private String nodeName() throws IOException {
    if (name != null) {
      return name;
    }
    return folder == null
        ? Files.readAllLines(Path.of("/proc/sys/kernel/hostname")).get(0)
        : String.valueOf(folder.toAbsolutePath().normalize().getFileName());
  }
}
