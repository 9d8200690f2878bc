package dev.reweave.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.reweave.Certificates;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PemFilesTest {
  private static final String PARAMETERS =
      "-----BEGIN DH PARAMETERS-----\nMAYCARcCAQI=\n-----END DH PARAMETERS-----\n";

  @TempDir Path folder;
  private String certificate;

  @BeforeEach
  void makeCertificate() throws Exception {
    Certificates.pemSettingsFor("127.0.0.1", folder, false);
    certificate = Files.readString(folder.resolve("ca.pem"));
  }

  private Path fileOf(String text) throws Exception {
    return Files.writeString(folder.resolve("file.pem"), text);
  }

  @Test
  void oneFileMayHoldKeyCertificateAndOtherBlocks() throws Exception {
    Path all =
        fileOf(PARAMETERS + certificate + "\n" + Files.readString(folder.resolve("key.pem")));
    assertThat(PemFiles.serving(all, all).getProtocol()).isEqualTo("TLS");
  }

  @Test
  void trustedCertificateIsAnAuthority() throws Exception {
    Path trusted = fileOf(certificate.replace(" CERTIFICATE", " TRUSTED CERTIFICATE"));
    assertThat(PemFiles.trusting(trusted).getProtocol()).isEqualTo("TLS");
  }

  @Test
  void fileWithoutCertificateIsRefused() {
    assertThatThrownBy(() -> PemFiles.trusting(fileOf(PARAMETERS)))
        .hasMessageContaining("holds no certificate");
  }
}
