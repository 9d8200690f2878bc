package dev.reweave.supervisor.https;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.reweave.InProcess;
import dev.reweave.JarProcess;
import dev.reweave.host.Release;
import dev.reweave.http.client.ServerClient;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

@ExtendWith(OutputCaptureExtension.class)
class HttpsTest {
  @TempDir Path folder;

  private String read(String file) throws IOException {
    return Files.readString(folder.resolve(file)).strip();
  }

  private String versionAt(String address, Path caFile) throws IOException {
    try (ServerClient client = ServerClient.of(address, read("token"), caFile)) {
      return client.get("/api/v1/supervisor").get("version").asString();
    }
  }

  @Test
  void pinHoldsAcrossRestartsUntilTheCertificateIsReplaced(CapturedOutput log) throws IOException {
    String[] settings = {
      "--reweave.https-port=" + JarProcess.freePorts(1), "--logging.level.dev.reweave=INFO"
    };
    InProcess.supervisor(folder, settings).close();
    String address = read("https-address");
    assertThat(address).matches("https://127.0.0.1:\\d+#[0-9a-f]{64}");
    String bare = address.replaceFirst("#.*", "");
    try (InProcess server = InProcess.supervisor(folder, settings)) {
      assertThat(versionAt(address, null)).isEqualTo(Release.VERSION);
      assertThat(versionAt(bare, folder.resolve("certificate.pem"))).isEqualTo(Release.VERSION);
      assertThat(read("certificate.pem")).doesNotContain("PRIVATE");
      assertThatThrownBy(() -> versionAt(bare, null)).hasMessageContaining("not trusted");
      assertThatThrownBy(() -> versionAt(bare + "#abc", null))
          .hasMessageContaining("64 hexadecimal");

      server
          .api()
          .post("supervisor/rotate-certificate?name=no%20name")
          .problem(400, "INVALID_REQUEST", "neither");
      server.api().post("supervisor/rotate-certificate?name=control.example.org").json(200);
      assertThatThrownBy(() -> versionAt(address, null))
          .hasMessageContaining("not the one that the address pins");
      assertThat(versionAt(read("https-address"), null)).isEqualTo(Release.VERSION);
      server
          .api()
          .post("overlays?name=x&token=" + read("token"), "a b")
          .problem(400, "INVALID_REQUEST", "token");
    }
    assertThat(log.getAll())
        .contains(address, "/api/v1/overlays answered 400")
        .doesNotContain(read("token"), read("read-token"));
  }

  @Test
  void takenPortThatWasAskedForStopsTheStart() throws IOException {
    try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      assertThatThrownBy(
              () -> InProcess.supervisor(folder, "--reweave.https-port=" + taken.getLocalPort()))
          .hasStackTraceContaining("HTTPS cannot listen on port");
    }
  }

  @Test
  void noTokenCrossesTheNetworkInTheClear() {
    assertThatThrownBy(
            () -> ServerClient.of("http://supervisor.invalid:8080", "secret", null).get("/"))
        .hasMessageContainingAll("#SHA256", "REWEAVE_ALLOW_HTTP=true");
  }
}
