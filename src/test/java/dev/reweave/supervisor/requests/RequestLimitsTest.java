package dev.reweave.supervisor.requests;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.reweave.Graphs;
import dev.reweave.InProcess;
import dev.reweave.host.Secrets;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Requests that stall or are abandoned, against a supervisor with few threads. */
class RequestLimitsTest {
  private final List<Socket> sockets = new ArrayList<>();
  private InProcess server;

  @BeforeEach
  void start(@TempDir Path folder) {
    server = InProcess.supervisor(folder, "--server.tomcat.threads.max=20");
  }

  @AfterEach
  void stop() throws IOException {
    hangUp();
    server.close();
  }

  private void hangUp() throws IOException {
    for (Socket socket : sockets) {
      socket.close();
    }
  }

  private Socket post(String path, int length, String body) throws IOException {
    Socket socket = new Socket(InetAddress.getLoopbackAddress(), server.port());
    sockets.add(socket);
    socket.setSoTimeout(60_000);
    socket
        .getOutputStream()
        .write(
            "POST /api/v1/%s HTTP/1.1\r\nHost: localhost\r\nContent-Length: %d\r\n\r\n%s"
                .formatted(path, length, body)
                .getBytes(UTF_8));
    return socket;
  }

  private static String statusOf(Socket socket) throws IOException {
    return new String(socket.getInputStream().readNBytes(12), UTF_8).substring(9);
  }

  @Test
  void uploadsThatStallAreEndedAndLeaveRoom() throws IOException {
    for (int upload = 0; upload < 40; upload++) {
      post("topologies/inspect", 1000, "a b\n");
    }
    assertThat(server.api().get("/actuator/health").status()).isEqualTo(200);
    assertThat(statusOf(sockets.get(12))).isIn("400", "408", "429");
    await()
        .atMost(Duration.ofMinutes(1))
        .until(() -> server.api().post("topologies/inspect", "a b").status() == 200);
  }

  @Test
  void refusedBodyThatTricklesInLosesItsConnection() throws IOException {
    Socket refused = post("overlays?nmae=x", 1_000_000_000, "");
    assertThatThrownBy(
            () -> {
              for (int round = 0; round < 600; round++) {
                refused.getOutputStream().write(new byte[1000]);
                Thread.sleep(100);
              }
            })
        .isInstanceOf(IOException.class);
  }

  @Test
  void malformedRequestIsNotRepeatedWithItsToken() throws IOException {
    String token = Secrets.fresh();
    assertThat(
            new String(
                post("overlays?token=" + token + "&x={a}", 0, "").getInputStream().readAllBytes(),
                UTF_8))
        .contains("INVALID_REQUEST")
        .doesNotContain(token);
  }

  @Test
  void searchesBeyondTheQueueAreBusyAndAbandonedOnesEnd() throws IOException {
    String overlay = server.api().create(Graphs.rings(3000, 1, false, 1));
    List<String> names = server.api().topology(overlay).names().asList();
    server
        .api()
        .put(
            "overlays/" + overlay + "/round-trips",
            IntStream.range(0, 3000 * 20)
                .mapToObj(
                    pair ->
                        names.get(pair / 20)
                            + ","
                            + names.get((pair / 20 + 1 + pair % 20) % 3000)
                            + ","
                            + (1 + pair % 97))
                .collect(Collectors.joining("\n")))
        .json(200);
    String target = "{\"shape\":\"fastest\"}";
    for (int search = 0; search < 14; search++) {
      post("overlays/" + overlay + "/diff", target.length(), target);
    }
    await()
        .atMost(Duration.ofMinutes(1))
        .until(
            () -> {
              for (Socket socket : sockets) {
                if (socket.getInputStream().available() > 0) {
                  return statusOf(socket).equals("429");
                }
              }
              return false;
            });
    server.api().post("overlays/world/diff", target).json(200);
    hangUp();
    await()
        .atMost(Duration.ofMinutes(1))
        .until(
            () ->
                Thread.getAllStackTraces().values().stream()
                    .flatMap(Stream::of)
                    .noneMatch(frame -> frame.getClassName().contains("DiffRoutes")));
  }
}
