package dev.reweave.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import dev.reweave.http.client.HttpClientSetup;
import dev.reweave.http.client.TextPoster;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TextPosterTest {
  @Test
  void followsNoRedirectAndEndsLongOrEndlessAnswers() throws Exception {
    HttpServer server =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext(
        "/",
        exchange -> {
          exchange.getResponseHeaders().add("Location", "/elsewhere");
          exchange.sendResponseHeaders(307, 0);
          exchange.getResponseBody().write(new byte[100]);
          exchange.getResponseBody().flush();
          if (!exchange.getRequestURI().getPath().equals("/endless")) {
            exchange.close();
          }
        });
    server.start();
    try {
      String address = "http://127.0.0.1:" + server.getAddress().getPort();
      TextPoster http = new TextPoster(HttpClientSetup.direct(null));
      assertThat(
              http.post(address, "/", "", Duration.ofSeconds(30), TextPoster.atMost(100)).status())
          .isEqualTo(307);
      assertThatThrownBy(
              () -> http.post(address, "/", "", Duration.ofSeconds(30), TextPoster.atMost(99)))
          .hasMessageContaining("too large");
      assertThatThrownBy(
              () ->
                  http.post(
                      address, "/endless", "", Duration.ofMillis(200), TextPoster.atMost(100)))
          .hasMessageMatching(".*(Timeout|slow).*");
    } finally {
      server.stop(0);
    }
  }

  /** Each drip would go on for a minute, and then end as a whole answer. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "X-Slow: ",
        "Transfer-Encoding: chunked\r\n\r\n0;slow=",
        "Transfer-Encoding: chunked\r\n\r\n0\r\nX-Slow: "
      })
  void answerThatDripsIsCutOff(String start) throws Exception {
    try (ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      CompletableFuture<Boolean> sentAll = CompletableFuture.supplyAsync(() -> drip(server, start));
      assertThatThrownBy(
              () ->
                  new TextPoster(HttpClientSetup.direct(null))
                      .post(
                          "http://127.0.0.1:" + server.getLocalPort(),
                          "/",
                          "",
                          Duration.ofSeconds(2),
                          TextPoster.atMost(100)))
          .hasMessageContaining("Timeout");
      assertThat(sentAll.get()).isFalse();
    }
  }

  private static boolean drip(ServerSocket server, String start) {
    try (Socket client = server.accept()) {
      client.getOutputStream().write(("HTTP/1.1 200 OK\r\n" + start).getBytes(UTF_8));
      for (int drop = 0; drop < 1200; drop++) {
        client.getOutputStream().write('x');
        Thread.sleep(50);
      }
      client.getOutputStream().write("\r\n\r\n".getBytes(UTF_8));
      return true;
    } catch (IOException | InterruptedException cutOff) {
      return false;
    }
  }
}
