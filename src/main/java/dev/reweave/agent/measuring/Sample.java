package dev.reweave.agent.measuring;

import dev.reweave.protocol.Contact;
import dev.reweave.protocol.Message;
import dev.reweave.protocol.Records;
import it.unimi.dsi.fastutil.HashCommon;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The members that this node measures, and what it has measured. Times are in milliseconds. */
final class Sample {
  static final int CAPACITY = 128;
  static final long INTERVAL = 30_000;

  /** The lowest of so many bursts counts, and so many failures in a row end a member's value. */
  private static final int BURSTS = 3;

  private static final long LONGEST_PAUSE = 600_000;
  private static final int MOST_CHARACTERS = 4096;

  /** So that a page needs none of the memory for large messages. */
  private static final int PAGE_CHARACTERS = 7000;

  private final String ownKey;
  private final NavigableMap<String, Entry> byKey = new TreeMap<>();
  private Set<String> neighbours = Set.of();
  private boolean turnOfUntried;

  private static final class Entry {
    final Deque<Double> recent = new ArrayDeque<>();
    Contact contact;
    int failures;
    long dueAt;

    Entry(Contact contact, long now) {
      this.contact = contact;
      dueAt = now;
    }
  }

  Sample(String ownKey) {
    this.ownKey = ownKey;
  }

  synchronized void follow(List<Contact> present, Set<String> gone, long now) {
    neighbours = present.stream().map(Contact::key).collect(Collectors.toSet());
    byKey.keySet().removeIf(gone::contains);
    present.forEach(neighbour -> offer(neighbour, any -> true, now));
  }

  /** Tells whether it was news. The test is made last, since it checks signatures. */
  synchronized boolean offer(Contact contact, Predicate<Contact> isGenuine, long now) {
    Entry known = byKey.get(contact.key());
    if (contact.address().isEmpty()
        || contact.key().equals(ownKey)
        || (known != null
            && !(contact.revision() > known.contact.revision() && contact.supersedes(known.contact))
            && !(neighbours.contains(contact.key()) && contact.supersedes(known.contact)))) {
      return false;
    }
    Optional<String> displaced =
        known != null || byKey.size() < CAPACITY
            ? Optional.empty()
            : Optional.of(leastWanted(contact.key()));
    if (displaced.filter(contact.key()::equals).isPresent()
        || Records.write(contact).length() > MOST_CHARACTERS
        || !isGenuine.test(contact)) {
      return false;
    }
    displaced.ifPresent(byKey::remove);
    if (known != null && known.contact.revision() == contact.revision()) {
      known.contact = contact;
      return false;
    }
    Entry entry = new Entry(contact, now);
    if (known != null && known.contact.address().equals(contact.address())) {
      entry.recent.addAll(known.recent);
      entry.dueAt = known.dueAt;
    }
    byKey.put(contact.key(), entry);
    return true;
  }

  /**
   * Neighbours stay, silent members go first, and of the rest each node keeps a sample of its own.
   */
  private String leastWanted(String newcomer) {
    return Stream.concat(byKey.keySet().stream(), Stream.of(newcomer))
        .max(
            Comparator.comparing((String key) -> !neighbours.contains(key))
                .thenComparing(key -> byKey.get(key) != null && byKey.get(key).failures >= BURSTS)
                .thenComparing(
                    key -> HashCommon.murmurHash3(31L * ownKey.hashCode() + key.hashCode())))
        .orElseThrow();
  }

  /**
   * The member that has waited longest. Untried and answering ones take turns to go first, so that
   * neither can keep the other waiting.
   */
  synchronized Optional<Contact> due(long now) {
    turnOfUntried = !turnOfUntried;
    return byKey.values().stream()
        .filter(entry -> entry.dueAt <= now)
        .min(
            Comparator.comparing((Entry entry) -> entry.recent.isEmpty() != turnOfUntried)
                .thenComparingLong(entry -> entry.dueAt))
        .map(entry -> entry.contact);
  }

  synchronized void note(String key, OptionalDouble millis, long now) {
    Entry entry = byKey.get(key);
    if (entry == null) {
      return;
    }
    entry.failures = millis.isPresent() ? 0 : entry.failures + 1;
    millis.ifPresent(entry.recent::addFirst);
    while (entry.recent.size() > (entry.failures < BURSTS ? BURSTS : 0)) {
      entry.recent.removeLast();
    }
    long pause = entry.recent.size() < BURSTS ? INTERVAL / 6 : INTERVAL;
    entry.dueAt = now + Math.min(LONGEST_PAUSE, pause << Math.min(entry.failures, 10));
  }

  synchronized Map<String, Double> roundTrips() {
    Map<String, Double> lowest = new TreeMap<>();
    byKey.forEach(
        (key, entry) ->
            entry.recent.stream()
                .min(Double::compare)
                .ifPresent(millis -> lowest.put(key, millis)));
    return lowest;
  }

  /** Only neighbours and members that answer are passed on, so that the departed are forgotten. */
  synchronized List<Contact> pageAfter(String key) {
    List<Contact> page = new ArrayList<>();
    int characters = 0;
    for (Entry entry : byKey.tailMap(key, false).values()) {
      if (!entry.recent.isEmpty() || neighbours.contains(entry.contact.key())) {
        characters += Records.write(entry.contact).length();
        if (characters > PAGE_CHARACTERS || page.size() == Message.ContactPage.MOST) {
          break;
        }
        page.add(entry.contact);
      }
    }
    return page;
  }
}
