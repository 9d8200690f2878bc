package dev.reweave.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reweave.Api;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

/** The life of an outbound-only member, with the commands and real agents in the test's own JVM. */
@ExtendWith(OutputCaptureExtension.class)
class OutboundOnlyTest {
  @TempDir Path folder;
  private Hosts hosts;

  @Test
  @Tag("slow")
  void joinsIsRewiredAndLeavesOrIsEvicted(CapturedOutput captured) throws IOException {
    try (Hosts started = new Hosts(folder, captured)) {
      hosts = started;
      hosts.run(
          0,
          "found --name net --supervisor %s --out %s --address %s",
          hosts.api.url(),
          at("p"),
          hosts.url(0));
      hosts.start("p");
      hosts.run(0, "join %s --out %s --address %s", invitation(), at("q"), hosts.url(1));
      hosts.start("q");
      joinFromBehindNat();
      hosts.run(
          0,
          "join %s --out %s --outbound-only --port %d",
          invitation(),
          at("y"),
          hosts.firstPort + 3);
      hosts.start("y");
      hosts.awaitMembers("p", "q", "x", "y");
      rewireThroughRestarts();
      leaveAndEvict();
    }
  }

  private void joinFromBehindNat() throws IOException {
    String invitation = invitation();
    // As with NAT, the address does not lead to the port on which the node listens.
    assertThat(
            hosts.run(
                1,
                "join %s --out %s --address %s --set server.port=%d",
                invitation,
                at("x"),
                hosts.url(4),
                hosts.firstPort + 2))
        .contains("cannot reach this node at " + hosts.url(4), "--outbound-only");
    assertThat(
            hosts.run(
                1,
                "join %s --out %s --outbound-only --address %s",
                invitation,
                at("x"),
                hosts.url(4)))
        .contains("has no address");
    assertThat(hosts.run(1, "join %s --out %s --outbound-only --port 70000", invitation, at("x")))
        .contains("--port must be");
    assertThat(hosts.run(1, "join %s --out %s", invitation, at("x")))
        .contains("or --outbound-only");
    assertThat(at("x")).doesNotExist();

    hosts.run(
        0, "join %s --out %s --outbound-only --port %d", invitation, at("x"), hosts.firstPort + 2);
    hosts.start("x");
    assertThat(hosts.run(1, "invite %s", at("x"))).contains("Have a member with an address invite");
    assertThat(new Api(hosts.url(0)).get("/node/v1/links").text())
        .contains("\"x\"")
        .doesNotContain(":" + (hosts.firstPort + 2));
  }

  private void rewireThroughRestarts() throws IOException {
    hosts.reach("x-p p-y y-q", "best");
    for (String name : List.of("p", "y")) {
      hosts.start(name);
    }
    hosts.awaitMembers("p", "q", "x", "y");
    hosts.reach("x-q q-p p-y", "live");
  }

  private void leaveAndEvict() throws IOException {
    assertThat(hosts.run(1, "evict %s y", at("p"))).contains("'y' is alive");
    hosts.run(0, "leave %s", at("x"));
    hosts.stop("y");
    hosts.run(0, "evict %s y", at("p"));
    hosts.awaitMembers("p", "q");
  }

  private String invitation() {
    return hosts.lineOf("invite %s", at("p"));
  }

  private Path at(String name) {
    return hosts.at(name);
  }
}
