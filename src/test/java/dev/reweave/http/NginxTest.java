package dev.reweave.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.reweave.Api;
import dev.reweave.InProcess;
import dev.reweave.JarProcess;
import dev.reweave.Programs;
import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Base64;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The manual's nginx configuration, in front of a supervisor that trusts it to authenticate. */
class NginxTest {
  @TempDir Path folder;

  @Test
  void manualsExampleKeepsPrefixNamesAndStrangersOut() throws Exception {
    Optional<File> nginx = Programs.onPath("nginx");
    assumeTrue(nginx.isPresent(), "nginx is not on the PATH");
    int port = JarProcess.freePorts(1);
    try (InProcess server =
        InProcess.supervisor(folder.resolve("data"), "--reweave.proxy-authenticates=true")) {
      Process proxy =
          new ProcessBuilder(
                  nginx.get().toString(),
                  "-e",
                  "stderr",
                  "-p",
                  folder + "/",
                  "-c",
                  configuration(port, server.port()).toString())
              .redirectErrorStream(true)
              .redirectOutput(folder.resolve("nginx.log").toFile())
              .start();
      try {
        Api stranger = new Api("http://127.0.0.1:" + port + "/reweave");
        await()
            .ignoreExceptions()
            .atMost(Duration.ofMinutes(1))
            .until(() -> stranger.get("overlays").status() == 401);
        useAs(
            stranger.with(
                "Authorization",
                "Basic " + Base64.getEncoder().encodeToString("ann:secret".getBytes(UTF_8))),
            "http://127.0.0.1:" + port);
        refusesReboundPage(server.port());
      } finally {
        proxy.destroy();
        proxy.waitFor();
      }
    }
  }

  private static void useAs(Api user, String origin) {
    assertThat(
            user.with("Origin", origin)
                .post("overlays?name=far", "a/1 b")
                .headers()
                .firstValue("Location"))
        .contains("/reweave/api/v1/overlays/far");
    user.post("overlays/far/nodes/a%2F1/validate", "{'type':'FUSION','actor':'a/1','peer':'b'}")
        .json(200);
    user.with("Origin", "https://elsewhere.example")
        .delete("overlays/far")
        .problem(403, "FORBIDDEN", "Origin");
    assertThat(user.get("/swagger-ui.html").headers().firstValue("Location").orElseThrow())
        .endsWith("/reweave/swagger-ui/index.html");
    assertThat(user.get("/v3/api-docs").json(200).at("/servers/0/url").asString())
        .isEqualTo(origin + "/reweave");
    assertThat(user.get("/v3/api-docs/swagger-config").json(200).get("url").asString())
        .isEqualTo("/reweave/v3/api-docs");
    assertThat(user.get("/").text())
        .contains("src=\"app/main.js\"")
        .doesNotContain("src=\"/", "href=\"/");
    Stream.of("/app/main.js", "/webjars/cytoscape/dist/cytoscape.esm.min.mjs")
        .forEach(file -> assertThat(user.get(file).status()).as(file).isEqualTo(200));
  }

  private static void refusesReboundPage(int port) throws IOException {
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
      socket
          .getOutputStream()
          .write(
              "GET /api/v1/overlays HTTP/1.0\r\nHost: rebound.example\r\nX-Forwarded-Host: localhost\r\n\r\n"
                  .getBytes(UTF_8));
      assertThat(new String(socket.getInputStream().readAllBytes(), UTF_8))
          .startsWith("HTTP/1.1 403");
    }
  }

  private Path configuration(int port, int supervisorPort) throws IOException {
    Matcher example =
        Pattern.compile("(?s)```nginx\n(.*?)```")
            .matcher(Files.readString(Path.of("docs/deployment.md")));
    assertThat(example.find()).isTrue();
    Files.writeString(folder.resolve("users"), "ann:{PLAIN}secret\n");
    return Files.writeString(
        folder.resolve("nginx.conf"),
        """
        daemon off; master_process off; pid nginx.pid; events {}
        http {
          access_log off; client_body_temp_path body; proxy_temp_path proxy;
          fastcgi_temp_path fastcgi; uwsgi_temp_path uwsgi; scgi_temp_path scgi;
          server { listen 127.0.0.1:%d; auth_basic Reweave; auth_basic_user_file users; %s }
        }
        """
            .formatted(port, example.group(1).replace(":8080", ":" + supervisorPort)));
  }
}
