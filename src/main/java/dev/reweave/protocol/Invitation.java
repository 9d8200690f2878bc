package dev.reweave.protocol;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.reweave.protocol.trust.Authorities;
import dev.reweave.refusal.Refusal;
import java.util.Base64;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a newcomer needs to link to its sponsor. The secret is the seed of a key of its own, which
 * signs the newcomer's key and so never crosses the network.
 *
 * @param relay always true; an outbound-only newcomer of release 0.1.0 asks for it
 * @param authorities the sponsor's, which the newcomer takes over
 * @param settings those of the sponsor's that all members should share
 * @param uses present if it is for many hosts, each of which must first redeem it
 */
public record Invitation(
    String overlay,
    String overlayId,
    boolean directed,
    String supervisorKey,
    Identity sponsor,
    String address,
    String secret,
    long expiresAt,
    @Nullable Boolean relay,
    @Nullable Authorities authorities,
    @Nullable Map<String, String> settings,
    @Nullable Integer uses) {
  private static final String PREFIX = "reweave1.";

  /** Throws a {@link Refusal} unless the text is a whole invitation. */
  public static Invitation parse(String text) {
    try {
      String code = text.replaceAll("\\s", "");
      if (!code.startsWith(PREFIX)) {
        throw new IllegalArgumentException("It does not start with " + PREFIX);
      }
      Invitation invitation =
          Records.read(
              new String(Base64.getUrlDecoder().decode(code.substring(PREFIX.length())), UTF_8),
              Invitation.class);
      Stream<String> authorityKeys =
          Stream.ofNullable(invitation.authorities).flatMap(passed -> passed.keys().stream());
      if (!Stream.concat(
              authorityKeys,
              Stream.of(invitation.publicKey(), invitation.supervisorKey, invitation.sponsor.key()))
          .allMatch(SigningKey::isPublicKey)) {
        throw new IllegalArgumentException("A key is damaged");
      }
      return invitation;
    } catch (IllegalArgumentException damaged) {
      throw Refusal.invalid(
          "This is not a whole invitation. Copy all of it, from " + PREFIX + " on.");
    }
  }

  public String toText() {
    return PREFIX
        + Base64.getUrlEncoder()
            .withoutPadding()
            .encodeToString(Records.write(this).getBytes(UTF_8));
  }

  /** All that the sponsor stores of it. */
  public String publicKey() {
    return key().publicKey();
  }

  public Contact sponsorContact() {
    return new Contact(sponsor, address);
  }

  public Message.Join joinAs(Contact newcomer) {
    return new Message.Join(publicKey(), key().sign(signedBytes(newcomer.key())), newcomer);
  }

  static boolean admits(Message.Join join, String senderKey) {
    return SigningKey.verifies(join.invitation(), signedBytes(senderKey), join.proof());
  }

  private SigningKey key() {
    return new SigningKey(Base64.getUrlDecoder().decode(secret));
  }

  private static byte[] signedBytes(String newcomerKey) {
    return ("reweave-join\n" + newcomerKey).getBytes(UTF_8);
  }

  @Override
  public String toString() {
    return "an invitation from " + sponsor;
  }
}
