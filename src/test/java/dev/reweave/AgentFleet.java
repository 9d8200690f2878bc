package dev.reweave;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.reweave.format.text.Format;
import dev.reweave.protocol.Link;
import dev.reweave.topology.Links;
import dev.reweave.topology.NodeNames;
import dev.reweave.topology.Topology;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Agent processes that {@code init} has made from a topology. */
public final class AgentFleet implements AutoCloseable {
  /** The flags of docs/agents.md. */
  public static final List<String> FLAGS =
      List.of("-Xmx64m", "-Xss512k", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1");

  public final Map<String, JarProcess> agents = new TreeMap<>();

  public AgentFleet(Path folder, Api supervisor, String name, Topology topology, String... settings)
      throws IOException, InterruptedException {
    Files.write(folder.resolve(name + ".json"), TopologyFiles.write(topology, Format.JSON));
    int firstPort = JarProcess.freePorts(topology.nodeCount());
    JarProcess.Result made =
        JarProcess.run(
            folder,
            "init",
            name + ".json",
            "--name",
            name,
            "--out",
            name,
            "--supervisor",
            supervisor.url(),
            "--first-port",
            String.valueOf(firstPort));
    assertThat(made.status()).as(made.err()).isZero();
    for (String node : topology.names().asList()) {
      agents.put(
          node,
          new JarProcess(
              folder,
              firstPort + agents.size(),
              FLAGS,
              Stream.concat(Stream.of("node", name + "/" + node), Stream.of(settings))
                  .toArray(String[]::new)));
    }
  }

  public AgentFleet start() {
    agents.values().forEach(JarProcess::launch);
    agents.values().forEach(JarProcess::awaitHealth);
    return this;
  }

  /** Asserts that both ends of every link hold it as ACTIVE, and hold no other. */
  public void assertHolds(Topology topology) {
    NodeNames names = topology.names();
    List<String> expected =
        Arrays.stream(topology.links())
            .boxed()
            .flatMap(
                link ->
                    Stream.of(
                        names.name(Links.tail(link))
                            + " "
                            + names.name(Links.head(link))
                            + " "
                            + Link.Direction.of(topology.directed(), true)
                            + " ACTIVE",
                        names.name(Links.head(link))
                            + " "
                            + names.name(Links.tail(link))
                            + " "
                            + Link.Direction.of(topology.directed(), false)
                            + " ACTIVE"))
            .toList();
    await()
        .atMost(Duration.ofMinutes(1))
        .untilAsserted(
            () ->
                assertThat(
                        names.asList().stream()
                            .flatMap(
                                node ->
                                    agents
                                        .get(node)
                                        .api
                                        .get("/node/v1/links")
                                        .json(200)
                                        .get("links")
                                        .valueStream()
                                        .map(
                                            link ->
                                                String.join(
                                                    " ",
                                                    node,
                                                    link.get("peer").asString(),
                                                    link.get("direction").asString(),
                                                    link.get("state").asString()))))
                    .containsExactlyInAnyOrderElementsOf(expected));
  }

  @Override
  public void close() {
    agents.values().forEach(JarProcess::kill);
  }
}
