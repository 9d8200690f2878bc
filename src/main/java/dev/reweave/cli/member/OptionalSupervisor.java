package dev.reweave.cli.member;

import dev.reweave.cli.support.Servers;
import dev.reweave.protocol.Identity;
import dev.reweave.topology.Refusal;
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

  boolean isCutNode(String overlay, String node) {
    return ask(overlay, "resilience").stream()
        .flatMap(report -> report.path("cutNodes").valueStream())
        .anyMatch(name -> name.asString().equals(node));
  }

  /** As the supervisor last saw them. */
  Optional<List<String>> neighboursOf(String overlay, String node) {
    return ask(overlay, "topology")
        .map(
            topology ->
                topology
                    .path("edges")
                    .valueStream()
                    .map(
                        link ->
                            List.of(link.path("source").asString(), link.path("target").asString()))
                    .filter(ends -> ends.contains(node))
                    .flatMap(List::stream)
                    .filter(end -> !end.equals(node))
                    .distinct()
                    .toList());
  }

  private Optional<JsonNode> ask(String overlay, String route) {
    try {
      return url == null
          ? Optional.empty()
          : Optional.of(servers.supervisor(url).get("/api/v1/overlays/" + overlay + "/" + route));
    } catch (IOException | Refusal unanswered) {
      System.err.println("Going on without the supervisor. " + unanswered.getMessage());
      return Optional.empty();
    }
  }
}
