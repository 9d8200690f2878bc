package dev.reweave.host;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.ArrayList;
import java.util.List;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.bouncycastle.asn1.ASN1Primitive;
import org.bouncycastle.asn1.pkcs.PrivateKeyInfo;
import org.bouncycastle.asn1.x509.SubjectPublicKeyInfo;
import org.bouncycastle.util.io.pem.PemObject;
import org.bouncycastle.util.io.pem.PemReader;

/** Makes TLS contexts from PEM files. */
public final class PemFiles {
  private PemFiles() {}

  /** Trusts only the authorities in the file. */
  public static SSLContext trusting(Path certificates) throws IOException {
    try {
      KeyStore store = emptyStore();
      for (Certificate authority : certificatesIn(certificates)) {
        store.setCertificateEntry("ca-" + store.size(), authority);
      }
      TrustManagerFactory trust =
          TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
      trust.init(store);
      SSLContext context = SSLContext.getInstance("TLS");
      context.init(null, trust.getTrustManagers(), null);
      return context;
    } catch (GeneralSecurityException unusable) {
      throw new IOException(certificates + " cannot be trusted: " + unusable.getMessage());
    }
  }

  public static SSLContext serving(Path chain, Path privateKey) throws IOException {
    Certificate[] certificates = certificatesIn(chain);
    try {
      KeyStore store = emptyStore();
      store.setKeyEntry(
          "own", keyIn(privateKey, certificates[0].getPublicKey()), new char[0], certificates);
      KeyManagerFactory keys =
          KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
      keys.init(store, new char[0]);
      SSLContext context = SSLContext.getInstance("TLS");
      context.init(keys.getKeyManagers(), null, null);
      return context;
    } catch (GeneralSecurityException | IllegalArgumentException unusable) {
      throw new IOException(
          privateKey + " does not hold a key for " + chain + ": " + unusable.getMessage());
    }
  }

  private static Certificate[] certificatesIn(Path file) throws IOException {
    List<Certificate> certificates = new ArrayList<>();
    try {
      for (PemObject block : blocksIn(file)) {
        if (block.getType().endsWith("CERTIFICATE")) {
          certificates.add(
              CertificateFactory.getInstance("X.509")
                  .generateCertificate(new ByteArrayInputStream(block.getContent())));
        }
      }
    } catch (CertificateException damaged) {
      throw new IOException(file + " holds a damaged certificate: " + damaged.getMessage());
    }
    if (certificates.isEmpty()) {
      throw new IOException(
          file + " holds no certificate. Give a PEM file, with BEGIN CERTIFICATE.");
    }
    return certificates.toArray(Certificate[]::new);
  }

  /** The older forms for RSA and EC lack the algorithm, which the certificate supplies. */
  private static PrivateKey keyIn(Path file, PublicKey certified)
      throws IOException, GeneralSecurityException {
    PemObject block =
        blocksIn(file).stream()
            .filter(
                found ->
                    found.getType().matches("(RSA |EC )?PRIVATE KEY")
                        && found.getHeaders().isEmpty())
            .findFirst()
            .orElseThrow(() -> new IOException(file + " holds no unencrypted private key in PEM."));
    byte[] encoded =
        block.getType().equals("PRIVATE KEY")
            ? block.getContent()
            : new PrivateKeyInfo(
                    SubjectPublicKeyInfo.getInstance(certified.getEncoded()).getAlgorithm(),
                    ASN1Primitive.fromByteArray(block.getContent()))
                .getEncoded();
    return KeyFactory.getInstance(certified.getAlgorithm())
        .generatePrivate(new PKCS8EncodedKeySpec(encoded));
  }

  private static List<PemObject> blocksIn(Path file) throws IOException {
    List<PemObject> blocks = new ArrayList<>();
    String text = new String(Files.readAllBytes(file), UTF_8).replace("\uFEFF", "");
    try (PemReader reader = new PemReader(new StringReader(text))) {
      for (PemObject block = reader.readPemObject();
          block != null;
          block = reader.readPemObject()) {
        blocks.add(block);
      }
    } catch (IOException | RuntimeException damaged) {
      throw new IOException(file + " is not a whole PEM file: " + damaged.getMessage());
    }
    return blocks;
  }

  private static KeyStore emptyStore() throws IOException, GeneralSecurityException {
    KeyStore store = KeyStore.getInstance("PKCS12");
    store.load(null, null);
    return store;
  }
}
