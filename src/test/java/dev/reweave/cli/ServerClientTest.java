package dev.reweave.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import dev.reweave.Certificates;
import dev.reweave.agent.AgentKind;
import dev.reweave.agent.Folders;
import dev.reweave.agent.enrolment.NewNode;
import dev.reweave.agent.store.NodeFolder;
import dev.reweave.cli.support.Servers;
import dev.reweave.http.client.HttpClientSetup;
import dev.reweave.http.client.ProxySettings;
import dev.reweave.http.client.ServerClient;
import dev.reweave.protocol.NodeState;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;

/** How commands reach servers: their own agent, a private certificate authority, and a proxy. */
class ServerClientTest {
  @TempDir Path folder;

  private Path create(String address) throws IOException {
    return Folders.create(folder.resolve("a"), List.of(), Map.of("reweave.node.address", address))
        .path();
  }

  private static Servers trusting(Path caFile) {
    return CommandLine.populateCommand(new Servers(), "--ca-file=" + caFile);
  }

  private static String stay(Servers servers, Path node) throws Exception {
    return servers.postToAgent(node, "stay", Map.of()).get("status").asString();
  }

  @Test
  void agentBehindProxyIsCalledOnItsOwnPortAndPath() throws Exception {
    Path node = create("https://127.0.0.1:1/proxied");
    try (AgentKind.Running agent =
        AgentKind.SMALL.start(node, "--server.servlet.context-path=/mesh")) {
      assertThat(new Servers().agent(node, Duration.ZERO).url())
          .matches("http://127.0.0.1:\\d+/mesh");
      assertThat(stay(new Servers(), node)).isEqualTo("MEMBER");
      Files.writeString(node.resolve("token"), "wrong");
      assertThatThrownBy(() -> stay(new Servers(), node))
          .hasMessageContainingAll("refuses", "token");
    }
  }

  @ParameterizedTest
  @CsvSource({"FULL, false", "SMALL, false", "SMALL, true"})
  void certificateMustBeTrustedAndNameThePublicAddress(AgentKind kind, boolean olderKeyForm)
      throws Exception {
    Path node = create("https://127.0.0.2:1");
    try (AgentKind.Running agent =
        kind.start(node, Certificates.pemSettingsFor("127.0.0.2", folder, olderKeyForm))) {
      assertThatThrownBy(() -> stay(new Servers(), node))
          .hasMessageContainingAll("is not trusted", "--ca-file");
      Servers trusting = trusting(folder.resolve("ca.pem"));
      assertThat(stay(trusting, node)).isEqualTo("MEMBER");
      assertThatThrownBy(() -> trusting.supervisor(agent.api().url()).get("/actuator/health"))
          .hasMessageContaining("is not trusted");
      assertThatThrownBy(() -> stay(trusting(node.resolve("key")), node))
          .hasMessageContaining("holds no certificate");
    }
  }

  @Test
  void agentThatNotesNoUrlIsSoughtWhereItsSettingsBindIt() throws IOException {
    assertThat(
            Folders.create(
                    folder,
                    List.of(),
                    Map.of(
                        "reweave.node.address",
                        "http://public.example:9100",
                        "server.address",
                        "0.0.0.0",
                        "server.port",
                        "9100"))
                .localUrl())
        .isEqualTo("http://127.0.0.1:9100");
  }

  @Test
  void proxyGetsItsPasswordAndNoPostIsSentTwice() throws IOException {
    List<String> seen = new CopyOnWriteArrayList<>();
    HttpServer proxy =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    proxy.createContext(
        "/",
        exchange -> {
          try (exchange) {
            String password = exchange.getRequestHeaders().getFirst("Proxy-Authorization");
            if (password == null) {
              exchange.getResponseHeaders().add("Proxy-Authenticate", "Basic realm=\"proxy\"");
              exchange.sendResponseHeaders(407, -1);
            } else {
              // Without an answer, as if the connection had broken.
              seen.add(exchange.getRequestURI() + " " + password);
            }
          }
        });
    proxy.start();
    ProxySettings proxies =
        new ProxySettings(
            Map.of("http_proxy", "ann:p%40ss@127.0.0.1:" + proxy.getAddress().getPort()));
    try (ServerClient client =
        new ServerClient(
            "http://supervisor.invalid", null, new HttpClientSetup(null, proxies, 1, null))) {
      assertThatThrownBy(() -> client.post("/plans", Map.of()))
          .hasMessageContaining("No Reweave server answers");
      assertThat(seen)
          .containsExactly(
              "http://supervisor.invalid/plans Basic "
                  + Base64.getEncoder().encodeToString("ann:p@ss".getBytes(UTF_8)));
    } finally {
      proxy.stop(0);
    }
  }

  @Test
  void commandWaitsForAgentThatListensButIsStillStarting(@TempDir Path folder) throws Exception {
    AtomicInteger calls = new AtomicInteger();
    HttpServer starting =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    starting.createContext(
        "/",
        exchange -> {
          exchange.sendResponseHeaders(calls.incrementAndGet() < 3 ? 503 : 204, -1);
          exchange.close();
        });
    starting.start();
    try {
      NewNode.of("a", "http://127.0.0.1:" + starting.getAddress().getPort())
          .writeTo(
              folder,
              new NodeFolder.Charter("a", "net", "net", false),
              "",
              NodeState.initial(List.of()));
      assertThatThrownBy(() -> new Servers().agent(folder, Duration.ofMinutes(1)))
          .hasMessageContaining("no agent runs in that folder");
      assertThat(calls).hasValue(3);
    } finally {
      starting.stop(0);
    }
  }
}
