package dev.reweave.cli.member;

import dev.reweave.cli.support.Servers;
import dev.reweave.host.Redaction;
import dev.reweave.protocol.Identity;
import dev.reweave.refusal.Refusal;
import dev.reweave.topology.Components;
import dev.reweave.topology.NodeNames;
import dev.reweave.topology.Topology;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import tools.jackson.databind.JsonNode;

/** What a node's commands can add if they may ask the supervisor. They work without it. */
final class OptionalSupervisor {
  private static final int PAGE = 1000;

  @Option(
      names = "--supervisor",
      paramLabel = "URL",
      defaultValue = "${env:REWEAVE_SUPERVISOR}",
      description = "Asked for what this node cannot know; REWEAVE_SUPERVISOR by default.")
  private @Nullable String url;

  @Mixin final Servers servers = new Servers();

  Optional<Identity> identityOf(String overlay, String node) throws IOException {
    for (int offset = 0; url != null; offset += PAGE) {
      JsonNode members =
          servers
              .supervisor(url)
              .get("/api/v1/overlays/" + overlay + "/nodes?limit=" + PAGE + "&offset=" + offset)
              .path("items");
      Optional<Identity> found =
          members
              .valueStream()
              .filter(member -> member.path("name").asString().equals(node))
              .map(member -> new Identity(node, member.path("key").asString()))
              .findFirst();
      if (found.isPresent() || members.size() < PAGE) {
        return found;
      }
    }
    return Optional.empty();
  }

  boolean isKnown() {
    return url != null && !url.isBlank();
  }

  boolean isCutNode(String overlay, String node) {
    return topologyOf(overlay)
        .filter(topology -> !cutOffWithout(topology, node).isEmpty())
        .isPresent();
  }

  /** Silent members count, since they may only be rebooting. */
  static List<String> cutOffWithout(Topology topology, String node) {
    Components rest =
        new Components(
            topology.on(
                NodeNames.of(
                    topology.names().asList().stream()
                        .filter(name -> !name.equals(node))
                        .toList())));
    return rest.count() <= new Components(topology).count()
        ? List.of()
        : rest.parts().stream().skip(1).flatMap(List::stream).toList();
  }

  /** As the supervisor last saw it, without direction. */
  Optional<Topology> topologyOf(String overlay) {
    return ask(overlay, "topology")
        .map(
            topology ->
                Topology.ofPairs(
                    false,
                    topology
                        .path("edges")
                        .valueStream()
                        .map(
                            link ->
                                List.of(
                                    link.path("source").asString(), link.path("target").asString()))
                        .toList()));
  }

  private Optional<JsonNode> ask(String overlay, String route) {
    try {
      return url == null || url.isBlank()
          ? Optional.empty()
          : Optional.of(servers.supervisor(url).get("/api/v1/overlays/" + overlay + "/" + route));
    } catch (IOException | Refusal unanswered) {
      System.err.println(
          "The supervisor cannot be asked. "
              + Redaction.of(String.valueOf(unanswered.getMessage())));
      return Optional.empty();
    }
  }
}
