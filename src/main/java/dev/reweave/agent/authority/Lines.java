package dev.reweave.agent.authority;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.reweave.protocol.Identity;
import dev.reweave.protocol.SigningKey;
import dev.reweave.protocol.trust.Authorities;
import dev.reweave.protocol.trust.Certificate;
import dev.reweave.protocol.trust.Statement;
import dev.reweave.refusal.Refusal;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Identities and signatures as text: a kind and its fields, percent-encoded, between slashes. */
public final class Lines {
  private static final String IDENTITY = "reweave-identity1";
  private static final String ADMISSION = "reweave-admit1";
  private static final String REVOCATION = "reweave-revoke1";
  private static final String APPOINTMENT = "reweave-appoint1";

  /** A node in its overlay. The overlay's name is only a label, which no signature covers. */
  public record Named(String overlay, String overlayId, Identity node) {
    public String toLine() {
      return join(Stream.of(IDENTITY, overlay, overlayId, node.name(), node.key()));
    }
  }

  /** One authority's signature, and the overlay that it is for. */
  public record Signed(String overlayId, Certificate certificate) {
    public String toLine() {
      Statement statement = certificate.statement();
      Map.Entry<String, String> signature = certificate.signatures().entrySet().iterator().next();
      return join(
          Stream.of(
                  List.of(statement.purpose() + "1", overlayId),
                  statement.fields(),
                  List.of(signature.getKey(), signature.getValue()))
              .flatMap(List::stream));
    }
  }

  private Lines() {}

  /** Throws a {@link Refusal} unless the text is a whole identity. */
  public static Named identityIn(String line) {
    try {
      List<String> fields = fieldsOf(line);
      require(
          fields.size() == 5
              && fields.get(0).equals(IDENTITY)
              && Identity.isName(fields.get(1))
              && Identity.isName(fields.get(2)));
      return new Named(fields.get(1), fields.get(2), nodeOf(fields.get(3), fields.get(4)));
    } catch (IllegalArgumentException damaged) {
      throw Refusal.invalid(
          "This is not a whole identity. Copy all of what the command identity prints, from "
              + IDENTITY
              + " on.");
    }
  }

  /** Throws a {@link Refusal} unless the text is a whole signature, genuine or not. */
  public static Signed signatureIn(String line) {
    try {
      List<String> fields = fieldsOf(line);
      require(
          fields.size() == (fields.get(0).equals(APPOINTMENT) ? 7 : 6)
              && Identity.isName(fields.get(1)));
      String authority = fields.get(fields.size() - 2);
      require(SigningKey.isPublicKey(authority));
      return new Signed(
          fields.get(1),
          new Certificate(statementOf(fields), Map.of(authority, fields.get(fields.size() - 1))));
    } catch (IllegalArgumentException damaged) {
      throw Refusal.invalid(
          "This is not a whole signature. Copy all of the line that authority admit, revoke or"
              + " appoint prints.");
    }
  }

  /** Throws a {@link Refusal} unless all are signatures for this overlay. */
  public static List<Certificate> certificatesIn(List<String> lines, String overlayId) {
    List<Signed> all = lines.stream().map(Lines::signatureIn).toList();
    if (!all.stream().allMatch(signed -> signed.overlayId.equals(overlayId))) {
      throw Refusal.invalid(
          "A signature is for another overlay than this node's, whose id is " + overlayId + ".");
    }
    return all.stream().map(Signed::certificate).toList();
  }

  private static Statement statementOf(List<String> fields) {
    if (fields.get(0).equals(APPOINTMENT)) {
      List<String> keys = List.of(fields.get(4).split(",", -1));
      require(keys.stream().allMatch(SigningKey::isPublicKey));
      return new Statement.Appointment(
          new Authorities(keys, Integer.parseInt(fields.get(3)), Long.parseLong(fields.get(2))));
    }
    Identity node = nodeOf(fields.get(2), fields.get(3));
    require(List.of(ADMISSION, REVOCATION).contains(fields.get(0)));
    return fields.get(0).equals(ADMISSION)
        ? new Statement.Admission(node.name(), node.key())
        : new Statement.Revocation(node.name(), node.key());
  }

  private static Identity nodeOf(String name, String key) {
    require(Identity.isName(name) && SigningKey.isPublicKey(key));
    return new Identity(name, key);
  }

  /** Mail may have broken the line. */
  private static List<String> fieldsOf(String line) {
    List<String> fields =
        Stream.of(line.replaceAll("[\\s\\uFEFF]", "").split("/", -1))
            .map(field -> URLDecoder.decode(field, UTF_8))
            .toList();
    require(fields.stream().allMatch(field -> UTF_8.newEncoder().canEncode(field)));
    return fields;
  }

  private static String join(Stream<String> fields) {
    return fields
        .map(field -> URLEncoder.encode(field, UTF_8).replace("*", "%2A").replace("%2C", ","))
        .collect(Collectors.joining("/"));
  }

  private static void require(boolean holds) {
    if (!holds) {
      throw new IllegalArgumentException();
    }
  }
}
