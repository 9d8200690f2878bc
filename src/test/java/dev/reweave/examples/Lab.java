package dev.reweave.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.reweave.Programs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** The pretend hosts of examples/wireguard/lab. */
final class Lab {
  private Lab() {}

  /** Types commands into it, requires that they succeed, and returns what they have printed. */
  static String type(String commands, Path folder) throws IOException, InterruptedException {
    assumeTrue(System.getProperty("user.name").equals("root"), "Network namespaces need root");
    assumeTrue(
        Stream.of("ip", "nft", "wg", "wireguard-go", "bird", "ping", "jq")
            .allMatch(tool -> Programs.onPath(tool).isPresent()),
        "The tutorial's packages are not installed");
    Path screen = folder.resolve("screen");
    Process lab =
        new ProcessBuilder("examples/wireguard/lab")
            .redirectInput(Files.writeString(folder.resolve("typed"), commands).toFile())
            .redirectErrorStream(true)
            .redirectOutput(screen.toFile())
            .start();
    try {
      assertThat(lab.waitFor(15, TimeUnit.MINUTES)).as(Files.readString(screen)).isTrue();
    } finally {
      lab.destroyForcibly();
    }
    String printed = Files.readString(screen);
    System.out.println(printed);
    assertThat(lab.exitValue()).as(printed).isZero();
    return printed;
  }

  /** Runs a scenario of src/test/resources/mesh, with another agent's jar unless that is empty. */
  static String play(String name, String agentJar, Path folder)
      throws IOException, InterruptedException {
    assumeTrue(Programs.onPath("iperf3").isPresent(), "iperf3 is not installed");
    Path scenarios = Path.of("src/test/resources/mesh").toAbsolutePath();
    return type(
        "export REWEAVE_AGENT_JAR='%s'; hosts_file='%s'; . '%s'; . '%s'; echo Done; exit"
            .formatted(
                agentJar,
                Path.of("examples/wireguard/hosts.sh").toAbsolutePath(),
                scenarios.resolve("steps.sh"),
                scenarios.resolve(name + ".sh")),
        folder);
  }
}
