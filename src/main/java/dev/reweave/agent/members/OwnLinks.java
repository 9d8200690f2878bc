package dev.reweave.agent.members;

import dev.reweave.protocol.Contact;
import dev.reweave.protocol.Listing;
import dev.reweave.protocol.SigningKey;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** The ids that this node lists as its neighbours (rule M1). Times are in milliseconds. */
final class OwnLinks {
  /**
   * A link stays listed so long after a plan has removed it, so that listings of different ages
   * still connect all members.
   */
  static final long LINGER = 60_000;

  /** An agent of release 0.1.0 knows no more. */
  private static final int MOST_PAGED = 128;

  private static final long PAGED_LINGER = Duration.ofMinutes(30).toMillis();

  private final Map<Long, Long> listedUntil = new HashMap<>();

  /** By the key of a neighbour that signs no listing, when it last named each id. */
  private final Map<String, Map<Long, Long>> paged = new HashMap<>();

  OwnLinks(long[] stored, long now) {
    Arrays.stream(stored).forEach(id -> listedUntil.put(id, now + LINGER));
  }

  /** Stands in for the links of such a neighbour, so that members find each other across it. */
  void notePaged(String neighbour, long id, long now) {
    Map<Long, Long> named = paged.computeIfAbsent(neighbour, first -> new HashMap<>());
    if (named.size() < MOST_PAGED || named.containsKey(id)) {
      named.put(id, now);
    }
  }

  /** The present neighbours come first. */
  Set<Long> follow(List<Contact> neighbours, Set<String> gone, long now) {
    paged
        .keySet()
        .retainAll(
            neighbours.stream()
                .filter(neighbour -> !Gossip.isSpokenBy(neighbour))
                .map(Contact::key)
                .collect(Collectors.toSet()));
    Set<Long> ids = new LinkedHashSet<>();
    neighbours.forEach(neighbour -> ids.add(Listing.idOf(neighbour.key())));
    for (Map<Long, Long> named : paged.values()) {
      named.values().removeIf(at -> now - at > PAGED_LINGER);
      ids.addAll(named.keySet());
    }
    ids.forEach(id -> listedUntil.put(id, now + LINGER));
    listedUntil.values().removeIf(until -> until <= now);
    ids.addAll(listedUntil.keySet());
    gone.stream().filter(SigningKey::isPublicKey).map(Listing::idOf).forEach(ids::remove);
    return ids;
  }
}
