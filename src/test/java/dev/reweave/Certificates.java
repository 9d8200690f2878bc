package dev.reweave;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.Base64;
import java.util.stream.Stream;
import org.bouncycastle.asn1.pkcs.PrivateKeyInfo;
import org.bouncycastle.asn1.sec.ECPrivateKey;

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

  /** The same certificate for a server that reads only PEM, with its key in PKCS #8 or in SEC 1. */
  public static String[] pemSettingsFor(String ip, Path folder, boolean olderKeyForm)
      throws Exception {
    settingsFor(ip, folder);
    byte[] key =
        KeyStore.getInstance(folder.resolve("tls.p12").toFile(), "secret".toCharArray())
            .getKey("mykey", "secret".toCharArray())
            .getEncoded();
    String type = olderKeyForm ? "EC PRIVATE KEY" : "PRIVATE KEY";
    byte[] content = olderKeyForm ? withCurve(PrivateKeyInfo.getInstance(key)) : key;
    Files.writeString(
        folder.resolve("key.pem"),
        "-----BEGIN %s-----\n%s\n-----END %1$s-----\n"
            .formatted(type, Base64.getMimeEncoder().encodeToString(content)));
    return new String[] {
      "--server.ssl.certificate=" + folder.resolve("ca.pem"),
      "--server.ssl.certificate-private-key=file:" + folder.resolve("key.pem")
    };
  }

  /** As OpenSSL writes it. */
  private static byte[] withCurve(PrivateKeyInfo key) throws IOException {
    return new ECPrivateKey(
            384,
            ECPrivateKey.getInstance(key.parsePrivateKey()).getKey(),
            key.getPrivateKeyAlgorithm().getParameters())
        .getEncoded();
  }
}
