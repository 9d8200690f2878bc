package dev.reweave.agent.mesh;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.reweave.host.IpPrefix;
import dev.reweave.host.Secrets;
import dev.reweave.protocol.SigningKey;
import it.unimi.dsi.fastutil.bytes.ByteArrays;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.bouncycastle.crypto.digests.SHA512Digest;
import org.bouncycastle.crypto.generators.HKDFBytesGenerator;
import org.bouncycastle.crypto.params.HKDFParameters;

/**
 * The addresses and names that follow from an overlay's id and its members' keys, so that no one
 * hands them out.
 */
record MeshNames(String overlayId, IpPrefix ipv4Prefix) {
  static final String WIREGUARD = "reweave0";
  static final String LINKS = "rw-";

  /**
   * The interface that encrypts from end to end. A firewall's rules for the links' pattern hold for
   * it too.
   */
  static final String MEMBERS = "rw-mesh";

  private static final BigInteger FIELD = BigInteger.TWO.pow(255).subtract(BigInteger.valueOf(19));

  private String hash(String purpose, String... keys) {
    return HexFormat.of()
        .formatHex(
            Secrets.sha256()
                .digest(
                    (purpose + "\n" + overlayId + "\n" + String.join("\n", keys)).getBytes(UTF_8)));
  }

  private static String groups(String hex) {
    return hex.replaceAll("(.{4})(?!$)", "$1:");
  }

  private String network(String purpose) {
    return groups("fd" + hash(purpose).substring(0, 10));
  }

  String ipv6Prefix() {
    return network("mesh") + "::/48";
  }

  String ipv6(String key) {
    return network("mesh") + ":" + groups(hash("host", key).substring(0, 20));
  }

  /**
   * The addresses that Babel routes, and that only carry encrypted packets between members. They
   * lie in the mesh's prefix, since release 0.1.0 forwards nothing else.
   */
  String transportPrefix() {
    return network("mesh") + ":0:0::/80";
  }

  /** An address that carries nothing. Its route says that the member can reach the subnet. */
  IpPrefix beacon(String key, IpPrefix subnet) {
    return IpPrefix.parse(transportAddress(key + " " + subnet)).orElseThrow();
  }

  String transportAddress(String key) {
    return network("mesh") + ":0:0:" + groups(hash("transport", key).substring(0, 12));
  }

  /** The addresses on the WireGuard interface, which only carry VXLAN between neighbours. */
  String tunnelPrefix() {
    return network("tunnel") + "::/48";
  }

  String tunnelAddress(String key) {
    return network("tunnel") + ":" + groups(hash("host", key).substring(0, 20));
  }

  String linkLocal(String key) {
    return "fe80::" + groups(hash("host", key).substring(0, 16));
  }

  String hardwareAddress(String key) {
    return "02" + hash("host", key).substring(0, 10).replaceAll("..", ":$0");
  }

  /** Neither the first nor the last of the prefix. */
  String ipv4(String key) {
    long hosts = (1L << (32 - ipv4Prefix.length())) - 2;
    long value =
        ipv4Prefix.value().longValue()
            + 1
            + Long.parseLong(hash("ipv4", key).substring(0, 15), 16) % hosts;
    return (value >> 24)
        + "."
        + (value >> 16 & 255)
        + "."
        + (value >> 8 & 255)
        + "."
        + (value & 255);
  }

  /**
   * The first address that a key draws, in a sequence that starts with {@link #ipv4}, which is not
   * taken.
   */
  Optional<String> freeIpv4(String key, Set<String> taken) {
    return IntStream.range(0, 10_000)
        .mapToObj(draw -> ipv4(draw == 0 ? key : key + " " + draw))
        .filter(address -> !taken.contains(address))
        .findFirst();
  }

  /** An interface's name has 15 characters, and these hold 72 bits of the key. */
  static String linkTo(String key) {
    return LINKS
        + Base64.getUrlEncoder()
            .encodeToString(Secrets.sha256().digest(key.getBytes(UTF_8)))
            .substring(0, 12);
  }

  /** The same at both ends. */
  int vxlanId(String one, String other) {
    return Integer.parseInt(
        hash("link", Stream.of(one, other).sorted().toArray(String[]::new)).substring(0, 6), 16);
  }

  /**
   * A member's WireGuard key is its Ed25519 key on the Montgomery curve (RFC 7748, section 4.1). So
   * no member can claim another's, which would take over that one's tunnel.
   */
  static String publicKeyOf(String key) {
    byte[] bytes = reversed(Base64.getUrlDecoder().decode(key));
    BigInteger y = new BigInteger(1, bytes).clearBit(255);
    BigInteger u =
        BigInteger.ONE
            .add(y)
            .multiply(BigInteger.ONE.subtract(y).modPow(FIELD.subtract(BigInteger.TWO), FIELD))
            .mod(FIELD);
    return Base64.getEncoder().encodeToString(Arrays.copyOf(reversed(u.toByteArray()), 32));
  }

  /**
   * The seed of a member's key for {@link #MEMBERS}. With the same key as the links have, a
   * forwarder could replay its handshakes to those.
   */
  static byte[] innerSeedOf(byte[] seed) {
    HKDFBytesGenerator hkdf = new HKDFBytesGenerator(new SHA512Digest());
    hkdf.init(new HKDFParameters(seed, null, "reweave-mesh-key".getBytes(UTF_8)));
    byte[] inner = new byte[SigningKey.SEED_BYTES];
    hkdf.generateBytes(inner, 0, inner.length);
    return inner;
  }

  /** WireGuard clamps it, as Ed25519 does (RFC 8032, section 5.1.5). */
  static String privateKeyOf(byte[] seed) {
    SHA512Digest digest = new SHA512Digest();
    byte[] hash = new byte[digest.getDigestSize()];
    digest.update(seed, 0, seed.length);
    digest.doFinal(hash, 0);
    return Base64.getEncoder().encodeToString(Arrays.copyOf(hash, 32));
  }

  private static byte[] reversed(byte[] bytes) {
    return ByteArrays.reverse(bytes.clone());
  }
}
