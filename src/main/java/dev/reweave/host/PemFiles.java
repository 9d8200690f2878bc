package dev.reweave.host;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.util.ArrayList;
import java.util.List;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.bouncycastle.asn1.pkcs.PrivateKeyInfo;
import org.bouncycastle.cert.X509CertificateHolder;
import org.bouncycastle.cert.jcajce.JcaX509CertificateConverter;
import org.bouncycastle.openssl.PEMKeyPair;
import org.bouncycastle.openssl.PEMParser;
import org.bouncycastle.openssl.X509TrustedCertificateBlock;
import org.bouncycastle.openssl.jcajce.JcaPEMKeyConverter;
import org.bouncycastle.util.io.pem.PemObject;
import org.jspecify.annotations.Nullable;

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
      store.setKeyEntry("own", keyIn(privateKey), new char[0], certificates);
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
      for (Object block : blocksIn(file)) {
        if ((block instanceof X509TrustedCertificateBlock trusted
                ? trusted.getCertificateHolder()
                : block)
            instanceof X509CertificateHolder certificate) {
          certificates.add(new JcaX509CertificateConverter().getCertificate(certificate));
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

  private static PrivateKey keyIn(Path file) throws IOException {
    for (Object block : blocksIn(file)) {
      if ((block instanceof PEMKeyPair pair ? pair.getPrivateKeyInfo() : block)
          instanceof PrivateKeyInfo key) {
        return new JcaPEMKeyConverter().getPrivateKey(key);
      }
    }
    throw new IOException(file + " holds no unencrypted private key in PEM.");
  }

  private static List<Object> blocksIn(Path file) throws IOException {
    List<Object> blocks = new ArrayList<>();
    String text = new String(Files.readAllBytes(file), UTF_8).replace("\uFEFF", "");
    try (PEMParser reader = new KnownBlocks(text)) {
      for (Object block = reader.readObject(); block != null; block = reader.readObject()) {
        blocks.add(block);
      }
    } catch (IOException | RuntimeException damaged) {
      throw new IOException(file + " is not a whole PEM file: " + damaged.getMessage());
    }
    return blocks;
  }

  /** Skips what else a server's file may hold, such as DH PARAMETERS. */
  private static final class KnownBlocks extends PEMParser {
    KnownBlocks(String text) {
      super(new StringReader(text));
    }

    @Override
    public @Nullable PemObject readPemObject() throws IOException {
      PemObject block = super.readPemObject();
      while (block != null && !getSupportedTypes().contains(block.getType())) {
        block = super.readPemObject();
      }
      return block;
    }
  }

  private static KeyStore emptyStore() throws IOException, GeneralSecurityException {
    KeyStore store = KeyStore.getInstance("PKCS12");
    store.load(null, null);
    return store;
  }
}
