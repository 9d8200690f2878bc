package dev.reweave.http.access;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.reweave.InProcess;
import dev.reweave.JarProcess;
import dev.reweave.Programs;
import dev.reweave.agent.AgentKind;
import dev.reweave.agent.Folders;
import dev.reweave.host.Release;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class LocalUsersTest {
  @TempDir Path folder;

  /** The status that a request gets from a socket of the user nobody. */
  private static String asNobody(String url, String token) throws Exception {
    assumeTrue(
        System.getProperty("user.name").equals("root") && Programs.onPath("curl").isPresent(),
        "It needs root and curl");
    Process curl =
        new ProcessBuilder(
                "setpriv",
                "--reuid=65534",
                "--regid=65534",
                "--clear-groups",
                "curl",
                "--noproxy",
                "*",
                "-so",
                "/dev/null",
                "-w",
                "%{http_code}",
                "-H",
                "Authorization: Bearer " + token,
                url)
            .start();
    return new String(curl.getInputStream().readAllBytes(), UTF_8);
  }

  @Test
  void supervisorServesAnotherUserOnlyWithTokenOrByName() throws Exception {
    try (InProcess server = InProcess.supervisor(folder)) {
      String url = server.api().url();
      assertThat(asNobody(url + "/api/v1/overlays", "")).isEqualTo("401");
      assertThat(asNobody(url + "/actuator/health", "")).isEqualTo("200");
      assertThat(
              asNobody(
                  url + "/actuator/prometheus",
                  Files.readString(folder.resolve("read-token")).strip()))
          .isEqualTo("200");
    }
    try (InProcess server = InProcess.supervisor(folder, "--reweave.local-users=nobody")) {
      assertThat(asNobody(server.api().url() + "/api/v1/overlays", "")).isEqualTo("200");
    }
  }

  @ParameterizedTest
  @EnumSource(AgentKind.class)
  void agentServesAnotherUserOnlyWithToken(AgentKind kind) throws Exception {
    Folders.create(folder, List.of(), Map.of("reweave.node.address", "http://127.0.0.1:1"));
    try (AgentKind.Running agent = kind.start(folder, "--server.port=" + JarProcess.freePorts(1))) {
      String url = agent.api().url() + "/node/v1/status";
      assertThat(agent.api().get("/node/v1/status").json(200).get("version").asString())
          .isEqualTo(Release.VERSION);
      assertThat(asNobody(url, "")).isEqualTo("401");
      assertThat(asNobody(url, Files.readString(folder.resolve("read-token")).strip()))
          .isEqualTo("200");
      for (String detour : List.of("x/%2e%2e", "%2e", "x/..;")) {
        assertThat(agent.api().post("/node/v1/" + detour + "/membership/invitations").status())
            .as(detour)
            .isIn(400, 401, 404);
      }
      agent
          .api()
          .with("Authorization", "Bearer " + Files.readString(folder.resolve("token")).strip())
          .with("X-Forwarded-For", "192.0.2.7")
          .post("/node/v1/membership/invitations")
          .problem(403, "FORBIDDEN", "own host");
    }
  }

  @Test
  void closedSocketHasNoOwner() throws IOException {
    assumeTrue(System.getProperty("os.name").equals("Linux"), "Only Linux tells");
    try (ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      Socket client = new Socket(server.getInetAddress(), server.getLocalPort());
      InetSocketAddress from = (InetSocketAddress) client.getLocalSocketAddress();
      InetSocketAddress to = (InetSocketAddress) server.getLocalSocketAddress();
      assertThat(SocketTable.ownerOf(from, to)).contains(SocketTable.ownUser());
      client.close();
      assertThat(SocketTable.ownerOf(from, to)).isEmpty();
    }
  }
}
