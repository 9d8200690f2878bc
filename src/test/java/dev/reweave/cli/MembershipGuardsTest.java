package dev.reweave.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.sun.net.httpserver.HttpServer;
import dev.reweave.Api;
import dev.reweave.JarProcess;
import dev.reweave.host.PrivateFiles;
import dev.reweave.host.Release;
import java.io.IOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

/**
 * The commands of a member's host keep its secrets, and neither ignore nor overdo what they are
 * told.
 */
@ExtendWith(OutputCaptureExtension.class)
class MembershipGuardsTest {
  private static final String JOIN = "join %s --out %s --address %s";

  private Hosts hosts;

  @BeforeEach
  void found(@TempDir Path folder, CapturedOutput captured) throws IOException {
    hosts = new Hosts(folder, captured);
    hosts.run(
        0,
        "found --name net --supervisor %s --out %s --address %s",
        hosts.api.url(),
        hosts.at("a"),
        hosts.url(0));
    hosts.start("a");
  }

  @AfterEach
  void stop() throws IOException {
    hosts.close();
  }

  private void join(String name, String sponsor, int offset) throws IOException {
    hosts.run(
        0, JOIN, hosts.lineOf("invite %s", hosts.at(sponsor)), hosts.at(name), hosts.url(offset));
    hosts.start(name);
  }

  @Test
  void invitationIsPrivateNeverEchoedAndWithdrawnIfItIsLost() throws IOException {
    Path file = Files.writeString(hosts.at("invitation"), "my notes");
    assertThat(hosts.run(1, "invite %s --out %s", hosts.at("a"), file))
        .contains("holds something else");
    Files.writeString(file, "reweave1.an older one, which all can read");
    hosts.run(0, "invite %s --out %s", hosts.at("a"), file);
    assertThat(PrivateFiles.isReadableByAll(file)).isFalse();
    String invitation = Files.readString(file).strip();
    for (String mistake : List.of("jion %s", "join x %s", "leave %s", "join --uot=%s")) {
      assertThat(hosts.runFailing(mistake, invitation))
          .as(mistake)
          .doesNotContain(invitation.substring(20, 60));
    }
    String open = hosts.run(0, "invitations %s", hosts.at("a"));
    assertThat(hosts.run(1, "invite %s --out %s", hosts.at("a"), file.resolve("below")))
        .contains("withdrawn");
    assertThat(hosts.run(0, "invitations %s", hosts.at("a")))
        .hasLineCount((int) open.lines().count());
    assertThat(hosts.at("a").resolve(".gitignore")).content().contains("*");
  }

  @Test
  void tokenGoesToNoOtherProgramOnTheAgentsPort() throws IOException {
    hosts.stop("a");
    List<String> offered = new CopyOnWriteArrayList<>();
    // The kernel frees the port only once the stopped server's last thread has let go of it.
    HttpServer other =
        await()
            .ignoreException(BindException.class)
            .until(
                () ->
                    HttpServer.create(
                        new InetSocketAddress(InetAddress.getLoopbackAddress(), hosts.firstPort),
                        0),
                Objects::nonNull);
    other.createContext(
        "/",
        exchange -> {
          offered.add(String.valueOf(exchange.getRequestHeaders().getFirst("Authorization")));
          exchange.sendResponseHeaders(204, -1);
          exchange.close();
        });
    other.start();
    try {
      assertThat(hosts.run(1, "leave %s", hosts.at("a"))).contains("not known to be the agent");
      assertThat(offered).containsOnly("null");
    } finally {
      other.stop(0);
    }
  }

  @Test
  void invitationsAreVoidOnceTheSponsorPinsAnotherKey() throws IOException {
    List<String> invitations =
        List.of(
            hosts.lineOf("invite %s", hosts.at("a")),
            hosts.lineOf("invite %s --uses 5", hosts.at("a")));
    String key =
        hosts.api.post("supervisor/rotate-key?force=true").json(200).get("publicKey").asString();
    hosts.api.post("overlays/net/sync").json(200);
    assertThat(hosts.run(2, "status net --supervisor %s", hosts.api.url()))
        .contains("reweave.node.supervisor-key");
    hosts.start("a", "reweave.node.supervisor-key=" + key);
    for (String old : invitations) {
      assertThat(hosts.run(1, JOIN, old, hosts.at("b"), hosts.url(1)))
          .contains("another supervisor key");
    }
    join("b", "a", 1);
    hosts.awaitLinks("a-b");
  }

  @Test
  void secondCommandWithOtherArgumentsNamesTheDifference() throws IOException {
    String found = "found --name net --supervisor %s --out %s --address %s";
    hosts.run(0, found, hosts.api.url(), hosts.at("a"), hosts.url(0));
    assertThat(hosts.run(1, found, hosts.api.url(), hosts.at("a"), hosts.url(3)))
        .contains(hosts.url(0), hosts.url(3));
    String invitation = hosts.lineOf("invite %s", hosts.at("a"));
    hosts.run(0, JOIN, invitation, hosts.at("b"), hosts.url(1));
    assertThat(
            hosts.run(
                1,
                JOIN + " --set reweave.node.min-neighbours=2",
                invitation,
                hosts.at("b"),
                hosts.url(1)))
        .contains("reweave.node.min-neighbours is not set");

    String init = "init %s --name other --out %s --supervisor %s --first-port %d";
    Path file = Files.writeString(hosts.at("links"), "x y\ny z\n");
    hosts.run(0, init, file, hosts.at("nodes"), hosts.api.url(), hosts.firstPort + 4);
    hosts.run(0, init, file, hosts.at("nodes"), hosts.api.url(), hosts.firstPort + 4);
    Files.writeString(file, "x y\nx z\n");
    assertThat(hosts.run(1, init, file, hosts.at("nodes"), hosts.api.url(), hosts.firstPort + 4))
        .contains("Nothing was changed");
  }

  @Test
  void joinThatGotNoAnswerIsRepeated() throws IOException {
    String invitation = hosts.lineOf("invite %s --uses 2", hosts.at("a"));
    hosts.stop("a");
    assertThat(hosts.run(1, JOIN, invitation, hosts.at("b"), hosts.url(1)))
        .contains("run the same join again");
    hosts.start("a");
    hosts.run(0, JOIN, invitation, hosts.at("b"), hosts.url(1));
    hosts.run(0, JOIN, invitation, hosts.at("c"), hosts.url(2));
    hosts.start("b");
    hosts.start("c");
    hosts.awaitLinks("a-b a-c");
  }

  @Test
  @Tag("slow")
  void hundredHostsJoinAtOnce() {
    String invitation = hosts.lineOf("invite %s --uses 100", hosts.at("a"));
    int port = JarProcess.freePorts(100);
    List<CompletableFuture<Integer>> joins =
        IntStream.range(0, 100)
            .mapToObj(
                host ->
                    CompletableFuture.supplyAsync(
                        () ->
                            Reweave.run(
                                "join",
                                invitation,
                                "--out",
                                hosts.at("h" + host).toString(),
                                "--address",
                                "http://127.0.0.1:" + (port + host)),
                        task -> new Thread(task).start()))
            .toList();
    assertThat(joins.stream().map(CompletableFuture::join)).containsOnly(0);
    assertThat(new Api(hosts.url(0)).get("/node/v1/links").json(200).get("links")).hasSize(100);
  }

  @Test
  void cutNodeIsEvictedOnlyByForceAndThePartsCanBeJoined() throws IOException {
    join("b", "a", 1);
    join("c", "b", 2);
    hosts.awaitLinks("a-b b-c");
    hosts.stop("b");
    String evict = "evict %s b --supervisor %s";
    assertThat(hosts.run(1, evict, hosts.at("a"), hosts.api.url()))
        .contains("would be split", "--force");
    hosts.run(0, evict + " --force", hosts.at("a"), hosts.api.url());

    hosts.start("b");
    assertThat(
            hosts.run(
                1, "join %s --out %s", hosts.lineOf("invite %s", hosts.at("a")), hosts.at("b")))
        .contains("between two other members");
    hosts.run(0, "join %s --out %s", hosts.lineOf("invite %s", hosts.at("a")), hosts.at("c"));
    hosts.awaitLinks("a-c b-c");
  }

  @Test
  void twoMembersWithOneNameAreNotHealthy() throws IOException {
    join("b", "a", 1);
    join("c", "b", 2);
    hosts.awaitLinks("a-b b-c");
    hosts.run(
        0,
        JOIN + " --node a",
        hosts.lineOf("invite %s", hosts.at("c")),
        hosts.at("twin"),
        hosts.url(3));
    hosts.start("twin");
    hosts.api.post("overlays/net/sync").json(200);
    assertThat(hosts.run(2, "status net --supervisor %s", hosts.api.url()))
        .doesNotContain("Healthy");
    assertThat(hosts.api.get("overlays/net").json(200).at("/health/nameClashes/0").asString())
        .isEqualTo("a");
    assertThat(hosts.api.get("overlays/net/nodes").json(200).findValuesAsString("version"))
        .containsOnly(Release.VERSION);
  }

  @Test
  @Tag("slow")
  void applyWorksOnceTheHangingHookIsMended() throws IOException {
    join("b", "a", 1);
    join("c", "b", 2);
    hosts.awaitLinks("a-b b-c");
    Path hook =
        Files.writeString(
            hosts.at("c").resolve("hook"),
            "#!/bin/sh\n[ $1$REWEAVE_PEER != upa ] || exec sleep 60\n");
    hook.toFile().setExecutable(true);
    hosts.start("c", "reweave.node.hook=hook", "reweave.node.hook-timeout=1s");
    String apply = "apply net ring --yes --supervisor %s";
    assertThat(hosts.run(1, apply, hosts.api.url())).contains("hook");
    Files.writeString(hook, "#!/bin/sh\n");
    hosts.run(0, apply, hosts.api.url());
    hosts.awaitLinks("a-b b-c a-c");
  }
}
