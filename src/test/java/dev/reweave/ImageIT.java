package dev.reweave;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reweave.agent.Folders;
import dev.reweave.topology.Topology;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.testcontainers.containers.GenericContainer;
import org.testcontainers.containers.Network;
import org.testcontainers.containers.wait.strategy.Wait;
import org.testcontainers.images.builder.ImageFromDockerfile;
import org.testcontainers.utility.MountableFile;

/** The image that the Dockerfile builds, as a supervisor and as three agents. */
@Tag("docker")
@Tag("slow")
class ImageIT {
  private final Deque<GenericContainer<?>> containers = new ArrayDeque<>();

  private static String image;

  @BeforeAll
  static void build() {
    Docker.assumeEngine();
    ImageFromDockerfile build = new ImageFromDockerfile();
    Stream.of("Dockerfile", "pom.xml", ".mvn/jvm.config", "src/main", "bin")
        .forEach(part -> build.withFileFromPath(part, Path.of(part)));
    image = build.get();
  }

  @AfterEach
  void stop() {
    containers.forEach(GenericContainer::stop);
  }

  @Test
  void rewiresAgentsThroughKill(@TempDir Path folder) throws Exception {

    Network network = Network.newNetwork();
    GenericContainer<?> supervisor = container(network, "supervisor").withExposedPorts(8080);
    supervisor.start();
    Api anonymous =
        new Api("http://" + supervisor.getHost() + ":" + supervisor.getMappedPort(8080));
    anonymous.get("overlays").problem(401, "UNAUTHORIZED", "token");
    String token = supervisor.execInContainer("cat", "/data/token").getStdout().strip();
    assertThat(supervisor.getLogs()).doesNotContain(token).contains("/data/token", ":8443#");
    assertThat(supervisor.execInContainer("id", "-u").getStdout().strip()).isEqualTo("10001");
    Api api = anonymous.with("Authorization", "Bearer " + token);

    Files.writeString(folder.resolve("line.txt"), "a b\nb c\n");
    ProcessBuilder init =
        JarProcess.command(
            List.of(),
            "init",
            "line.txt",
            "--name",
            "mesh",
            "--out",
            ".",
            "--supervisor",
            api.url(),
            "--address",
            "http://{node}:9100");
    init.environment().put("REWEAVE_TOKEN", token);
    assertThat(init.directory(folder.toFile()).start().waitFor()).isZero();
    for (String node : List.of("a", "c", "b")) {
      // Copied files belong to root, so the node works on a copy of its own.
      container(network, node)
          .withCopyFileToContainer(MountableFile.forHostPath(folder.resolve(node), 0755), "/seed")
          .withCreateContainerCmdModifier(
              command ->
                  command.withEntrypoint(
                      "sh",
                      "-c",
                      "test -e /data/key || cp /seed/* /data; exec java -jar /app/reweave.jar node"
                          + " /data"))
          .start();
    }

    Topology target = Graphs.of("a-c a-c a-c b-c b-c b-c a-b a-b a-b");
    String plan = api.plan("mesh", target, "execute=true&stepsPerSecond=1");
    api.awaitApplied(plan, 1);
    GenericContainer<?> victim = containers.peek();
    victim.getDockerClient().killContainerCmd(victim.getContainerId()).exec();
    api.awaitPlan(plan, now -> now.at("/waitingFor/node").asString("").equals("b"));
    victim.getDockerClient().startContainerCmd(victim.getContainerId()).exec();
    api.awaitState(plan, "COMPLETED");
    assertThat(api.post("overlays/mesh/sync").json(200).get("unreachable")).isEmpty();
    assertThat(api.topology("mesh")).isEqualTo(target);
    assertThat(
            supervisor
                .execInContainer("env", "REWEAVE_TOKEN=" + token, "reweave", "status", "mesh")
                .getStdout())
        .contains("3 nodes, 9 links", "Healthy.");

    supervisor
        .getDockerClient()
        .stopContainerCmd(supervisor.getContainerId())
        .withTimeout(30)
        .exec();
    assertThat(supervisor.getLogs()).contains("Graceful shutdown complete");
  }

  @Test
  void takenPortOfHttpsDoesNotStopTheStart() {
    GenericContainer<?> supervisor =
        container(Network.SHARED, "supervisor").withCommand("--server.port=8443");
    supervisor.start();
    assertThat(supervisor.getLogs())
        .contains("HTTPS cannot listen on port 8443", "reweave.https-port");
  }

  @Test
  void smallAgentWithTlsIsHealthy(@TempDir Path folder) throws Exception {
    Folders.create(
        folder,
        List.of(),
        Map.of(
            "reweave.node.address",
            "https://192.0.2.1:9100",
            "server.address",
            "0.0.0.0",
            "server.port",
            "9100",
            "server.ssl.certificate",
            "/data/ca.pem",
            "server.ssl.certificate-private-key",
            "/data/key.pem"));
    Certificates.pemSettingsFor("192.0.2.1", folder, false);
    GenericContainer<?> agent =
        container(Network.SHARED, "agent")
            .withCopyFileToContainer(MountableFile.forHostPath(folder, 0755), "/seed")
            .withCreateContainerCmdModifier(
                command ->
                    command.withEntrypoint(
                        "sh", "-c", "cp /seed/* /data; exec reweave node /data"));
    agent.start();
    assertThat(agent.execInContainer("cat", "/proc/1/cmdline").getStdout())
        .contains("reweave-agent.jar");
    assertThat(agent.execInContainer("healthcheck").getExitCode()).isZero();
  }

  private GenericContainer<?> container(Network network, String name) {
    containers.push(
        new GenericContainer<>(image)
            .withNetwork(network)
            .withNetworkAliases(name)
            .withEnv("JDK_JAVA_OPTIONS", "-XX:TieredStopAtLevel=1")
            .waitingFor(Wait.forHealthcheck().withStartupTimeout(Duration.ofMinutes(3))));
    return containers.peek();
  }
}
