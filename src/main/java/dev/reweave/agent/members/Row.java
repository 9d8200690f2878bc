package dev.reweave.agent.members;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.reweave.protocol.Listing;
import dev.reweave.protocol.Records;
import java.util.Arrays;

/** An entry, with what is derived from it once. */
final class Row {
  /** An ordinary member fits, and one with many links, subnets or attributes counts as several. */
  private static final int BYTES_OF_PLACE = 2048;

  private static final int BYTES_OF_CLAIM = 100;

  final long id;
  final long[] neighbours;
  final int bytes;
  Entry entry;

  Row(Entry entry) {
    this.entry = entry;
    id = Listing.idOf(entry.contact().key());
    neighbours = entry.listing().neighbourIds();
    bytes = Records.write(entry.ranked()).getBytes(UTF_8).length;
  }

  int places() {
    return 1 + (bytes + BYTES_OF_CLAIM * entry.claims().size()) / BYTES_OF_PLACE;
  }

  boolean isPresent() {
    return entry.absentSince() == 0;
  }

  /** A member of release 0.1.0 signs no listing, so the word of its neighbours must do. */
  boolean confirms(long neighbour) {
    return entry.listing().serial() == 0 || Arrays.binarySearch(neighbours, neighbour) >= 0;
  }
}
