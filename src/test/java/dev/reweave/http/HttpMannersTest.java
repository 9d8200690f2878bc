package dev.reweave.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.reweave.Api;
import dev.reweave.InProcess;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

/** How a tokenless supervisor treats proxies and clumsy clients, and what it logs of them. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@ExtendWith(OutputCaptureExtension.class)
class HttpMannersTest {
  private InProcess server;
  private Api withToken;

  @BeforeAll
  void start(@TempDir Path folder) throws IOException {
    server =
        InProcess.supervisor(
            folder, "--reweave.limits.body=1KB", "--logging.level.dev.reweave=INFO");
    withToken =
        server
            .api()
            .with("Authorization", "Bearer " + Files.readString(folder.resolve("token")).strip());
  }

  @AfterAll
  void stop() {
    server.close();
  }

  @ParameterizedTest
  @CsvSource({
    "Forwarded, for=192.0.2.7",
    "X-Forwarded-For, 192.0.2.7",
    "x-real-ip, 192.0.2.7",
    "X-Forwarded-Host, localhost",
    "X-Forwarded-User, ann"
  })
  void requestThroughProxyNeedsTheToken(String header, String value) {
    server.api().with(header, value).get("overlays").problem(401, "UNAUTHORIZED", "Bearer");
    server
        .api()
        .with(header, value)
        .delete("overlays/demo")
        .problem(401, "UNAUTHORIZED", "reweave.proxy-authenticates");
    withToken.with(header, value).get("overlays").json(200);
  }

  @Test
  void linksKeepThePrefixOfProxy() {
    Api proxied = withToken.with("X-Forwarded-Prefix", "/net");
    assertThat(proxied.post("overlays?name=far", "a b").headers().firstValue("Location"))
        .contains("/net/api/v1/overlays/far");
    assertThat(
            proxied
                .post("overlays/far/plans", "a b")
                .headers()
                .firstValue("Location")
                .orElseThrow())
        .startsWith("/net/api/v1/plans/");
    assertThat(proxied.get("/swagger-ui.html").headers().firstValue("Location"))
        .contains("/net/swagger-ui/index.html");
    assertThat(proxied.get("/swagger-ui/swagger-initializer.js").text())
        .contains("\"/net/v3/api-docs");
    assertThat(server.api().get("/swagger-ui/swagger-initializer.js").text())
        .contains("\"/v3/api-docs");
    assertThat(proxied.get("/v3/api-docs").json(200).at("/servers/0/url").asString())
        .endsWith("/net");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "/api/v1/overlays?name=a|b",
        "/api/v1/overlays/{x}",
        "/api/v1/overlays/%zz",
        "/api/v1/overlays?offset=%zz"
      })
  void urlThatIsNotEncodedGetsProblem(String target) throws IOException {
    assertThat(exchange("GET " + target + " HTTP/1.0\r\n\r\n", 0))
        .startsWith("HTTP/1.1 400")
        .contains("application/problem+json", "INVALID_REQUEST")
        .doesNotContain("<html");
  }

  @ParameterizedTest
  @CsvSource({"X-Forwarded-Prefix, /a b", "X-Forwarded-Prefix, /%zz", "X-Forwarded-Port, abc"})
  void spoiltHeaderOfProxyGetsProblem(String header, String value) {
    server.api().with(header, value).get("/swagger-ui.html").problem(400, "INVALID_REQUEST", "");
  }

  @Test
  void prefixIsKeptUnderSpringsOwnStrategyToo(@TempDir Path other) {
    try (InProcess framework =
        InProcess.supervisor(
            other, "--server.forward-headers-strategy=framework", "--reweave.token=secret")) {
      assertThat(
              framework
                  .api()
                  .with("Authorization", "Bearer secret")
                  .with("X-Forwarded-Prefix", "/net")
                  .with("X-Forwarded-Host", "proxy.example")
                  .post("overlays?name=far", "a b")
                  .headers()
                  .firstValue("Location")
                  .orElseThrow())
          .endsWith("/net/api/v1/overlays/far");
    }
  }

  @Test
  void clientThatSendsAllBeforeItReadsGetsItsRefusal() throws IOException {
    int mebibytes = 40;
    assertThat(
            exchange(
                "POST /api/v1/topologies/inspect HTTP/1.1\r\n"
                    + "Host: localhost\r\n"
                    + "Connection: close\r\n"
                    + "Content-Length: "
                    + (mebibytes << 20)
                    + "\r\n\r\n",
                mebibytes))
        .startsWith("HTTP/1.1 413")
        .contains("reweave.limits.body");
  }

  @Test
  void logSaysWhoChangedWhat(CapturedOutput log) {
    server.api().post("overlays?name=logged", "a b").json(201);
    server.api().post("topologies/inspect", "a b").json(200);
    withToken
        .with("X-Forwarded-For", "192.0.2.7")
        .with("X-Forwarded-User", "ann")
        .delete("overlays/logged");
    await()
        .untilAsserted(
            () ->
                assertThat(log.getOut())
                    .contains(
                        "LOCAL at 127.0.0.1: POST /api/v1/overlays?name=logged answered 201"
                            + " /api/v1/overlays/logged",
                        "OPERATOR at 127.0.0.1 for 'ann' at 192.0.2.7: DELETE"
                            + " /api/v1/overlays/logged answered 204")
                    .doesNotContain("inspect"));
  }

  private String exchange(String head, int mebibytes) throws IOException {
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), server.port())) {
      socket.getOutputStream().write(head.getBytes(UTF_8));
      for (int sent = 0; sent < mebibytes; sent++) {
        socket.getOutputStream().write("a b\n".repeat(1 << 18).getBytes(UTF_8));
      }
      return new String(socket.getInputStream().readAllBytes(), UTF_8);
    }
  }
}
