package dev.reweave.agent.members;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.reweave.protocol.Listing;
import dev.reweave.protocol.Records;
import java.util.Arrays;

/** An entry, with what is derived from it once. */
final class Row {
  /**
   * Of heap. An ordinary member fits, and one with many links, subnets or attributes counts as
   * several.
   */
  private static final int BYTES_OF_PLACE = 5000;

  /** What an attribute, a feature, a signature or a claim takes besides its text. */
  private static final int BYTES_OF_PART = 130;

  final long id;
  final long[] neighbours;
  final long[] beyond;

  /** Of its JSON. */
  final int bytes;

  final int places;
  Entry entry;

  Row(Entry entry) {
    this.entry = entry;
    id = Listing.idOf(entry.contact().key());
    neighbours = Listing.idsIn(entry.listing().neighbours());
    beyond = Listing.idsIn(entry.listing().beyond());
    bytes = Records.write(entry.ranked()).getBytes(UTF_8).length;
    places =
        1
            + (2 * bytes + BYTES_OF_PART * (entry.contact().parts() + entry.claims().size()))
                / BYTES_OF_PLACE;
  }

  boolean isPresent() {
    return entry.absentSince() == 0;
  }

  /** A member of release 0.1.0 signs no listing, so the word of its neighbours must do. */
  boolean confirms(long neighbour) {
    return entry.listing().serial() == 0 || Arrays.binarySearch(neighbours, neighbour) >= 0;
  }

  /** The same for one that knows it only through such a member. */
  boolean confirmsBeyond(long other) {
    return confirms(other) || Arrays.binarySearch(beyond, other) >= 0;
  }
}
