package dev.reweave.supervisor.https;

import static java.util.Objects.requireNonNull;

import dev.reweave.host.IpPrefix;
import dev.reweave.http.client.PinnedCertificate;
import java.io.IOException;
import java.io.StringWriter;
import java.math.BigInteger;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.KeyStore;
import java.security.SecureRandom;
import java.security.cert.CertificateEncodingException;
import java.security.cert.X509Certificate;
import java.security.spec.ECGenParameterSpec;
import java.time.Duration;
import java.time.Instant;
import java.util.Date;
import java.util.List;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x509.BasicConstraints;
import org.bouncycastle.asn1.x509.ExtendedKeyUsage;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.asn1.x509.KeyPurposeId;
import org.bouncycastle.cert.jcajce.JcaX509v3CertificateBuilder;
import org.bouncycastle.openssl.jcajce.JcaPEMWriter;
import org.bouncycastle.openssl.jcajce.JcaPKCS8Generator;
import org.bouncycastle.operator.OperatorCreationException;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;
import org.springframework.boot.ssl.pem.PemContent;

/**
 * The certificate that the supervisor signs itself, with its private key, as they are stored: in
 * PEM.
 */
record OwnCertificate(String pem) {
  /** RFC 5280's date for no expiry. Clients pin it, so an expiry could only lock them out. */
  private static final Instant NEVER = Instant.parse("9999-12-31T23:59:59Z");

  /** Commands go by the hash alone. The names are for clients such as curl. */
  static OwnCertificate issue(List<String> names) {
    try {
      KeyPairGenerator generator = KeyPairGenerator.getInstance("EC");
      generator.initialize(new ECGenParameterSpec("secp256r1"));
      KeyPair keys = generator.generateKeyPair();
      X500Name subject = new X500Name("CN=Reweave supervisor");
      GeneralName[] alternatives =
          names.stream()
              .distinct()
              .map(
                  name ->
                      new GeneralName(
                          IpPrefix.parse(name).isPresent()
                              ? GeneralName.iPAddress
                              : GeneralName.dNSName,
                          name))
              .toArray(GeneralName[]::new);
      return new OwnCertificate(
          pemOf(
                  new JcaX509v3CertificateBuilder(
                          subject,
                          new BigInteger(128, new SecureRandom()),
                          Date.from(Instant.now().minus(Duration.ofDays(1))),
                          Date.from(NEVER),
                          subject,
                          keys.getPublic())
                      .addExtension(Extension.basicConstraints, true, new BasicConstraints(false))
                      .addExtension(
                          Extension.extendedKeyUsage,
                          false,
                          new ExtendedKeyUsage(KeyPurposeId.id_kp_serverAuth))
                      .addExtension(
                          Extension.subjectAlternativeName, false, new GeneralNames(alternatives))
                      .build(
                          new JcaContentSignerBuilder("SHA256withECDSA").build(keys.getPrivate())))
              + pemOf(new JcaPKCS8Generator(keys.getPrivate(), null)));
    } catch (GeneralSecurityException | OperatorCreationException | IOException unavailable) {
      throw new IllegalStateException("This JDK cannot make a certificate", unavailable);
    }
  }

  String hash() {
    try {
      return PinnedCertificate.hashOf(certificate());
    } catch (CertificateEncodingException impossible) {
      throw new IllegalStateException(impossible);
    }
  }

  String withoutKey() throws IOException {
    return pemOf(certificate());
  }

  KeyStore toKeyStore() throws IOException, GeneralSecurityException {
    KeyStore store = KeyStore.getInstance("PKCS12");
    store.load(null, null);
    store.setKeyEntry(
        "own",
        requireNonNull(PemContent.of(pem)).getPrivateKey(),
        new char[0],
        new X509Certificate[] {certificate()});
    return store;
  }

  private X509Certificate certificate() {
    return requireNonNull(PemContent.of(pem)).getCertificates().get(0);
  }

  private static String pemOf(Object content) throws IOException {
    StringWriter text = new StringWriter();
    try (JcaPEMWriter writer = new JcaPEMWriter(text)) {
      writer.writeObject(content);
    }
    return text.toString();
  }

  @Override
  public String toString() {
    return hash();
  }
}
