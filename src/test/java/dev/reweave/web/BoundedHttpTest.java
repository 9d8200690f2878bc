package dev.reweave.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class BoundedHttpTest {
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
      BoundedHttp http = new BoundedHttp(null);
      assertThat(http.post(address, "/", "", Duration.ofSeconds(30), 100).status()).isEqualTo(307);
      assertThatThrownBy(() -> http.post(address, "/", "", Duration.ofSeconds(30), 99))
          .hasMessageContaining("too large");
      assertThatThrownBy(() -> http.post(address, "/endless", "", Duration.ofMillis(200), 100))
          .hasMessageMatching(".*(Timeout|slow).*");
    } finally {
      server.stop(0);
    }
  }
}
