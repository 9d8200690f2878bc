package dev.reweave.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

/** One invitation for several hosts, with the commands and real agents in the test's own JVM. */
@ExtendWith(OutputCaptureExtension.class)
class ManyHostsTest {
  @Test
  void invitationIsCountedListedAndWithdrawn(@TempDir Path folder, CapturedOutput captured)
      throws IOException {
    try (Hosts hosts = new Hosts(folder, captured)) {
      Path sponsor = hosts.at("p");
      hosts.run(
          0,
          "found --name net --supervisor %s --out %s --address %s --set reweave.node.measure=true",
          hosts.api.url(),
          sponsor,
          hosts.url(0));
      hosts.start("p");
      Path file =
          Files.writeString(
              folder.resolve("invitation"), hosts.lineOf("invite %s --uses 2", sponsor) + "\n");
      String join = "join %s --out %s --address %s";

      hosts.run(0, join, file, hosts.at("a"), hosts.url(1));
      assertThat(hosts.run(0, join, file, hosts.at("a"), hosts.url(1)))
          .contains("nothing was changed");
      assertThat(hosts.at("a").resolve("node.properties"))
          .content()
          .contains("reweave.node.measure=true");
      assertThat(
              hosts.run(
                  1,
                  join + " --set server.port=%d",
                  file,
                  hosts.at("b"),
                  hosts.url(5),
                  hosts.firstPort + 2))
          .contains("cannot reach this node");
      assertThat(hosts.run(1, join + " --route 192.168.7.0/24", file, hosts.at("b"), hosts.url(2)))
          .contains("founded with --wireguard");
      hosts.start("p");
      assertThat(hosts.run(0, "invitations %s", sponsor))
          .containsPattern("(?m)^\\p{XDigit}{8}  1 ");
      hosts.run(0, join, file, hosts.at("b"), hosts.url(2));
      assertThat(hosts.run(1, join, file, hosts.at("c"), hosts.url(3))).contains("used up");
      assertThat(hosts.at("c")).doesNotExist();

      for (String uses : List.of("1", "9")) {
        String invitation = hosts.lineOf("invite %s --uses %s", sponsor, uses);
        String id =
            hosts
                .run(0, "invitations %s", sponsor)
                .replaceAll("(?s).*(\\p{XDigit}{8})  " + uses + " .*", "$1");
        assertThat(hosts.run(0, "invitations %s --withdraw %s", sponsor, id).lines())
            .noneMatch(line -> line.startsWith(id));
        assertThat(hosts.run(1, join, invitation, hosts.at("c"), hosts.url(3)))
            .contains("Ask for a new one");
      }
      hosts.start("a");
      hosts.start("b");
      hosts.awaitLinks("a-p b-p");
    }
  }
}
