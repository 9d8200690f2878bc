package dev.reweave.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.reweave.agent.enrolment.Differences;
import dev.reweave.agent.enrolment.NewNode;
import dev.reweave.agent.enrolment.SupervisorClient;
import dev.reweave.agent.store.NodeFolder;
import dev.reweave.cli.support.ReadFlags;
import dev.reweave.cli.support.Servers;
import dev.reweave.protocol.Founding;
import dev.reweave.protocol.NodeState;
import dev.reweave.refusal.Refusal;
import dev.reweave.supervisor.overlay.Overlays;
import dev.reweave.targets.Target;
import dev.reweave.topology.Adjacency;
import dev.reweave.topology.Links;
import dev.reweave.topology.NodeNames;
import dev.reweave.topology.Topology;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "init",
    description = {
      "Writes one folder for each node of a topology, and registers them as an AGENTS overlay.",
      "Run again on the same folders, it only registers them. The supervisor's token comes from"
          + " REWEAVE_TOKEN."
    })
final class InitCommand implements Callable<Integer> {
  @Parameters(index = "0", paramLabel = "FILE", description = "The first topology.")
  private Path file = Path.of("");

  @Option(names = "--name", required = true, description = "The overlay's name.")
  private String name = "";

  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "Gets a folder DIR/<node> for each node.")
  private Path out = Path.of("");

  @Option(
      names = "--supervisor",
      required = true,
      paramLabel = "URL",
      description = "The supervisor, whose key the nodes pin.")
  private String supervisorUrl = "";

  @Option(
      names = "--first-port",
      paramLabel = "P",
      description = "Nodes get the ports P, P+1, ... in sorted name order; 9100 by default.")
  private @Nullable Integer firstPort;

  @Option(
      names = "--address",
      paramLabel = "URL",
      description =
          "Each node's URL, with {node} and {port} filled in, such as 'http://{node}:9100'. By"
              + " default on 127.0.0.1.")
  private @Nullable String address;

  @Mixin private final Servers servers = new Servers();
  @Mixin private final ReadFlags flags = new ReadFlags();

  @Override
  public Integer call() throws IOException, InterruptedException {
    Overlays.requireValidName(name);
    Topology topology =
        Target.requireConnected(
            flags.read(file, false).topology(),
            "topology",
            "Join them, or pass --largest-component.");
    NodeNames names = topology.names();
    SupervisorClient supervisor = new SupervisorClient(servers.supervisor(supervisorUrl));
    String supervisorKey = supervisor.publicKey();
    List<Path> paths = names.asList().stream().map(node -> out.resolve(folderName(node))).toList();
    boolean again = paths.stream().anyMatch(NodeFolder::exists);
    List<NodeFolder> folders =
        again ? open(topology, paths) : write(topology, paths, supervisorKey);
    List<List<String>> edges =
        Arrays.stream(topology.links())
            .mapToObj(link -> List.of(names.name(Links.tail(link)), names.name(Links.head(link))))
            .toList();
    try {
      supervisor.registerAgain(folders, edges, System.err::println);
    } catch (Refusal refused) {
      if (!again) {
        for (NodeFolder unused : folders) {
          unused.discard();
        }
      }
      throw refused;
    }
    System.err.printf(
        "Registered '%s' with %d %s nodes. Start each with: reweave node %s%n",
        name, paths.size(), again ? "existing" : "new", out.resolve("<node>"));
    return 0;
  }

  private List<NodeFolder> write(Topology topology, List<Path> paths, String supervisorKey)
      throws IOException {
    List<NewNode> nodes =
        IntStream.range(0, paths.size())
            .mapToObj(
                id ->
                    NewNode.of(topology.names().name(id), addressOf(topology.names().name(id), id)))
            .toList();
    if (nodes.stream().map(NewNode::address).distinct().count() < nodes.size()) {
      throw Refusal.invalid(
          "All nodes would have one address. Put {node} or {port} into --address.");
    }
    List<NodeState> states =
        Founding.states(topology, nodes.stream().map(NewNode::contact).toList());
    String overlayId = UUID.randomUUID().toString();
    List<NodeFolder> folders = new ArrayList<>();
    for (int id = 0; id < nodes.size(); id++) {
      folders.add(
          nodes
              .get(id)
              .writeTo(
                  paths.get(id),
                  new NodeFolder.Charter(
                      nodes.get(id).name(), name, overlayId, topology.directed()),
                  supervisorKey,
                  states.get(id)));
      folders.get(id).noteFirstLinks();
    }
    return folders;
  }

  private String addressOf(String node, int id) {
    String pattern = requireNonNullElse(address, "http://127.0.0.1:{port}");
    if (pattern.contains("{node}") && !node.matches("[A-Za-z0-9.-]+")) {
      throw Refusal.invalid(
          "'"
              + node
              + "' cannot fill {node}: a host name has only letters, digits, dots and dashes.");
    }
    return pattern
        .replace("{port}", String.valueOf(requireNonNullElse(firstPort, 9100) + id))
        .replace("{node}", node);
  }

  private void requireSame(
      NodeFolder folder, Topology topology, long[] links, Adjacency graph, int id)
      throws IOException {
    NodeNames names = topology.names();
    List<String> linked =
        IntStream.range(graph.start(id), graph.end(id))
            .filter(slot -> !topology.directed() || Links.tail(links[graph.link(slot)]) == id)
            .mapToObj(slot -> names.name(graph.neighbour(slot)))
            .sorted()
            .toList();
    Optional<List<String>> first = folder.firstLinks();
    if (first.isPresent() && !first.get().equals(linked)) {
      throw Refusal.invalid(
          "Nothing was changed, since %s was made from another topology: '%s' began with links to %s, not to %s. To rewire the overlay, use reweave apply."
              .formatted(out, names.name(id), first.get(), linked));
    }
    new Differences(folder)
        .of("--directed", topology.directed(), NodeFolder.Charter::directed)
        .ofSettings(
            address == null && firstPort == null
                ? Map.of()
                : Map.of("reweave.node.address", addressOf(names.name(id), id)))
        .requireNone();
  }

  private List<NodeFolder> open(Topology topology, List<Path> paths) throws IOException {
    List<NodeFolder> folders = new ArrayList<>();
    for (Path path : paths) {
      NodeFolder folder = NodeFolder.exists(path) ? new NodeFolder(path) : null;
      if (folder == null
          || !folder.charter().overlay().equals(name)
          || (!folders.isEmpty()
              && !folder.charter().overlayId().equals(folders.get(0).charter().overlayId()))) {
        throw Refusal.invalid(
            out
                + " holds other nodes, or only some of these: see "
                + path
                + ". Choose an empty folder.");
      }
      folders.add(folder);
    }
    long[] links = topology.links();
    Adjacency graph = new Adjacency(topology.nodeCount(), links);
    for (int id = 0; id < folders.size(); id++) {
      requireSame(folders.get(id), topology, links, graph, id);
    }
    return folders;
  }

  /** Percent-encoding keeps any name to one harmless segment of a path. */
  private static String folderName(String node) {
    return URLEncoder.encode(node, UTF_8)
        .replace("+", "%20")
        .replace("*", "%2A")
        .replaceFirst("^\\.", "%2E");
  }
}
