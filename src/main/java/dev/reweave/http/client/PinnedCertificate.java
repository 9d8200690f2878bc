package dev.reweave.http.client;

import dev.reweave.host.Secrets;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.cert.CertificateEncodingException;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.HexFormat;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManager;
import javax.net.ssl.X509TrustManager;

/**
 * Trusts the one certificate that has a given SHA-256 hash, whatever it names and whoever has
 * signed it.
 */
public final class PinnedCertificate implements X509TrustManager {
  private final String hash;

  private PinnedCertificate(String hash) {
    this.hash = hash;
  }

  /** In lower-case hexadecimal, as it follows the # of an address. */
  public static String hashOf(X509Certificate certificate) throws CertificateEncodingException {
    return HexFormat.of().formatHex(Secrets.sha256().digest(certificate.getEncoded()));
  }

  static SSLContext trusting(String hash) throws IOException {
    try {
      SSLContext context = SSLContext.getInstance("TLS");
      context.init(null, new TrustManager[] {new PinnedCertificate(hash)}, null);
      return context;
    } catch (GeneralSecurityException unavailable) {
      throw new IOException(unavailable);
    }
  }

  @Override
  public void checkServerTrusted(X509Certificate[] chain, String authType)
      throws CertificateException {
    if (!hashOf(chain[0]).equalsIgnoreCase(hash)) {
      throw new CertificateException("it is not the one that the address pins");
    }
  }

  @Override
  public void checkClientTrusted(X509Certificate[] chain, String authType)
      throws CertificateException {
    throw new CertificateException("Only servers are pinned");
  }

  @Override
  public X509Certificate[] getAcceptedIssuers() {
    return new X509Certificate[0];
  }
}
