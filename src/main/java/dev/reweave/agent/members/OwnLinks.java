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
import java.util.stream.Stream;

/** The ids that this node lists (rules M1 and M6). Times are in milliseconds. */
final class OwnLinks {
  /**
   * A link stays listed so long after a plan has removed it, so that listings of different ages
   * still connect all members.
   */
  static final long LINGER = 60_000;

  /** An agent of release 0.1.0 knows no more. */
  private static final int MOST_PAGED = 128;

  private static final long PAGED_LINGER = Duration.ofMinutes(30).toMillis();

  private final Map<Long, Long> neighboursUntil = new HashMap<>();
  private final Map<Long, Long> beyondUntil = new HashMap<>();

  /** By the key of a neighbour that signs no listing, when it last named each id. */
  private final Map<String, Map<Long, Long>> paged = new HashMap<>();

  /** The two lists of a listing. The present neighbours come first. */
  record Ids(Set<Long> neighbours, Set<Long> beyond) {
    static final Ids NONE = new Ids(Set.of(), Set.of());

    static Ids of(Row row) {
      return new Ids(
          Arrays.stream(row.neighbours).boxed().collect(Collectors.toSet()),
          Arrays.stream(row.beyond).boxed().collect(Collectors.toSet()));
    }

    boolean has(long id) {
      return neighbours.contains(id) || beyond.contains(id);
    }
  }

  OwnLinks(Ids stored, long now) {
    lingering(stored.neighbours.stream(), neighboursUntil, Set.of(), now);
    lingering(stored.beyond.stream(), beyondUntil, Set.of(), now);
  }

  void notePaged(String neighbour, long id, long now) {
    Map<Long, Long> named = paged.computeIfAbsent(neighbour, first -> new HashMap<>());
    if (named.size() < MOST_PAGED || named.containsKey(id)) {
      named.put(id, now);
    }
  }

  Ids follow(List<Contact> neighbours, Set<String> gone, long now) {
    paged
        .keySet()
        .retainAll(
            neighbours.stream()
                .filter(neighbour -> !Gossip.isSpokenBy(neighbour))
                .map(Contact::key)
                .collect(Collectors.toSet()));
    paged.values().forEach(named -> named.values().removeIf(at -> now - at > PAGED_LINGER));
    return new Ids(
        lingering(
            neighbours.stream().map(neighbour -> Listing.idOf(neighbour.key())),
            neighboursUntil,
            gone,
            now),
        lingering(
            paged.values().stream().flatMap(named -> named.keySet().stream()),
            beyondUntil,
            gone,
            now));
  }

  private static Set<Long> lingering(
      Stream<Long> present, Map<Long, Long> until, Set<String> gone, long now) {
    Set<Long> ids = present.collect(Collectors.toCollection(LinkedHashSet::new));
    ids.forEach(id -> until.put(id, now + LINGER));
    until.values().removeIf(end -> end <= now);
    ids.addAll(until.keySet());
    gone.stream().filter(SigningKey::isPublicKey).map(Listing::idOf).forEach(ids::remove);
    return ids;
  }
}
