package dev.reweave.protocol;

import static java.util.Objects.requireNonNullElse;

import dev.reweave.protocol.observed.MeshAttributes;
import java.nio.ByteBuffer;
import java.nio.LongBuffer;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * A member's signed word on who it is and whom it is linked to (rule M1).
 *
 * @param serial rises within a revision of the contact; 0 for a bare contact, which says nothing of
 *     links
 * @param neighbours their ids, eight bytes each, as base64url
 * @param beyond the same of those that a neighbour of release 0.1.0 has named (rule M6)
 */
public record Listing(
    Contact contact, long serial, String neighbours, String beyond, String signature) {
  public static final int MOST_NEIGHBOURS = 4096;

  public Listing {
    int bytes =
        Base64.getUrlDecoder().decode(neighbours).length
            + Base64.getUrlDecoder().decode(beyond).length;
    if (!SigningKey.isPublicKey(contact.key())
        || serial < 0
        || bytes > (serial == 0 ? 0 : MOST_NEIGHBOURS * Long.BYTES)
        || !(signature.isEmpty() || (serial > 0 && SigningKey.isSignature(signature)))) {
      throw new IllegalArgumentException(
          "A listing has a public key, a signature, and at most "
              + MOST_NEIGHBOURS
              + " neighbours");
    }
  }

  public static Listing bare(Contact contact) {
    return new Listing(contact, 0, "", "", "");
  }

  /** One that has yet to be signed. */
  public static Listing of(
      Contact contact, long serial, Collection<Long> neighbours, Collection<Long> beyond) {
    return new Listing(
        contact,
        serial,
        encode(neighbours, MOST_NEIGHBOURS),
        encode(beyond, Math.max(0, MOST_NEIGHBOURS - neighbours.size())),
        "");
  }

  private static String encode(Collection<Long> ids, int most) {
    ByteBuffer bytes = ByteBuffer.allocate(Math.min(ids.size(), most) * Long.BYTES);
    ids.stream().limit(most).forEach(bytes::putLong);
    return Base64.getUrlEncoder().withoutPadding().encodeToString(bytes.array());
  }

  /** A key's first eight bytes. */
  public static long idOf(String key) {
    return ByteBuffer.wrap(Base64.getUrlDecoder().decode(key)).getLong();
  }

  /** In ascending order, each once. */
  public static long[] idsIn(String text) {
    LongBuffer ids = ByteBuffer.wrap(Base64.getUrlDecoder().decode(text)).asLongBuffer();
    return IntStream.range(0, ids.limit()).mapToLong(ids::get).sorted().distinct().toArray();
  }

  /**
   * Anyone can make a bare one from a listing, so it replaces that only for a member that signs
   * none.
   */
  public boolean supersedes(Listing known) {
    return contact.id().equals(known.contact.id())
        && (contact.revision() == known.contact.revision()
            ? serial > known.serial
            : contact.revision() > known.contact.revision()
                && (serial > 0
                    || known.serial == 0
                    || !contact.attributes().containsKey(MeshAttributes.KEY)));
  }

  /** It covers the admission too, so that no one can pass the listing on without that. */
  Netstrings text(String overlayId) {
    List<String> fields =
        new ArrayList<>(
            List.of(
                overlayId,
                contact.seal() == null ? "" : contact.seal().signature(),
                String.valueOf(serial),
                neighbours,
                beyond));
    requireNonNullElse(contact.admission(), Map.<String, String>of())
        .forEach((authority, signed) -> fields.addAll(List.of(authority, signed)));
    return new Netstrings("reweave-listing", fields);
  }
}
