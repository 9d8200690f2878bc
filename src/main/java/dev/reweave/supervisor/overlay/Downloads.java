package dev.reweave.supervisor.overlay;

import dev.reweave.format.TopologyWriter;
import dev.reweave.format.text.Format;
import dev.reweave.topology.Topology;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;

/** Sends a topology as a file. */
public final class Downloads {
  /** Documents the JSON that {@link TopologyWriter} streams. */
  public record NodeLinkTopology(
      boolean directed, boolean multigraph, List<Node> nodes, List<Edge> edges) {}

  record Node(String id) {}

  record Edge(String source, String target) {}

  private Downloads() {}

  public static void send(Topology topology, Format format, HttpServletResponse response)
      throws IOException {
    response.setContentType(format.mediaType() + ";charset=UTF-8");
    TopologyWriter.write(topology, format, response.getOutputStream());
  }
}
