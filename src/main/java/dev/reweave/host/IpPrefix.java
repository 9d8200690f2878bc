package dev.reweave.host;

import java.math.BigInteger;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** An IPv4 or IPv6 address with the length of its network part, as in 10.0.0.0/8. */
public record IpPrefix(InetAddress address, int length) {
  private static final String OCTET = "(25[0-5]|2[0-4]\\d|1\\d\\d|[1-9]?\\d)";
  private static final Pattern FORM =
      Pattern.compile(
          "(?<address>"
              + OCTET
              + "(\\."
              + OCTET
              + "){3}|\\p{XDigit}*:[\\p{XDigit}:]+)(/(?<length>\\d{1,3}))?");

  /** A bare address has the full length. No name is ever looked up. */
  public static Optional<IpPrefix> parse(String text) {
    Matcher form = FORM.matcher(text);
    try {
      if (!form.matches()) {
        return Optional.empty();
      }
      InetAddress address = InetAddress.getByName(form.group("address"));
      int bits = 8 * address.getAddress().length;
      int length = form.group("length") == null ? bits : Integer.parseInt(form.group("length"));
      return length <= bits ? Optional.of(new IpPrefix(address, length)) : Optional.empty();
    } catch (UnknownHostException malformed) {
      return Optional.empty();
    }
  }

  public boolean contains(IpPrefix other) {
    return bits() == other.bits()
        && length <= other.length
        && value().xor(other.value()).bitLength() <= bits() - length;
  }

  public boolean overlaps(IpPrefix other) {
    return contains(other) || other.contains(this);
  }

  /** Whether no bit is set beyond the length. */
  public boolean isNetwork() {
    return value().signum() == 0 || value().getLowestSetBit() >= bits() - length;
  }

  /** The network of a length no greater than its own that contains it. */
  public IpPrefix within(int shorter) {
    byte[] bytes = address.getAddress();
    for (int at = 0; at < bytes.length; at++) {
      bytes[at] &= (byte) (0xFF00 >> Math.max(0, Math.min(8, shorter - 8 * at)));
    }
    try {
      return new IpPrefix(InetAddress.getByAddress(bytes), shorter);
    } catch (UnknownHostException impossible) {
      throw new IllegalStateException(impossible);
    }
  }

  public int bits() {
    return 8 * address.getAddress().length;
  }

  public BigInteger value() {
    return new BigInteger(1, address.getAddress());
  }

  @Override
  public String toString() {
    return address.getHostAddress() + "/" + length;
  }
}
