package dev.reweave;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.stream.Stream;

/** A certificate that signs itself, and the settings that serve it and trust it as "mesh". */
public final class Certificates {
  private Certificates() {}

  private static void keytool(Path store, String... arguments) throws Exception {
    Stream<String> command =
        Stream.of(
            Path.of(System.getProperty("java.home"), "bin", "keytool").toString(),
            "-keystore",
            store.toString(),
            "-storepass",
            "secret");
    assertThat(
            new ProcessBuilder(Stream.concat(command, Stream.of(arguments)).toList())
                .start()
                .waitFor())
        .isZero();
  }

  public static String[] settingsFor(String ip, Path folder) throws Exception {
    Path store = folder.resolve("tls.p12");
    keytool(store, "-genkeypair", "-keyalg", "EC", "-dname", "CN=test", "-ext", "san=ip:" + ip);
    keytool(store, "-exportcert", "-rfc", "-file", folder.resolve("ca.pem").toString());
    return new String[] {
      "--server.ssl.bundle=own",
      "--spring.ssl.bundle.jks.own.keystore.location=file:" + store,
      "--spring.ssl.bundle.jks.own.keystore.password=secret",
      "--reweave.trust-bundle=mesh",
      "--spring.ssl.bundle.pem.mesh.truststore.certificate=file:" + folder.resolve("ca.pem"),
      "--logging.level.org=WARN"
    };
  }
}
