package dev.reweave.agent.members;

import dev.reweave.protocol.Contact;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongSupplier;
import java.util.function.Predicate;

/**
 * Decides when a former member gives up what a present one claims (rule M5). Its neighbours may
 * have evicted it only to take its place, so it keeps all while it shows itself directly.
 */
final class Contests {
  private static final int MISSES = 3;

  /**
   * A member that accepts no call must probe this one within that time, which it does while it
   * measures.
   */
  private static final long SILENCE_MILLIS = 150_000;

  private final Predicate<Contact> answers;
  private final LongSupplier clock;
  private final long startedAt;
  private final Map<String, Integer> misses = new HashMap<>();
  private final Map<String, Long> heardAt = new ConcurrentHashMap<>();

  Contests(Predicate<Contact> answers, LongSupplier clock) {
    this.answers = answers;
    this.clock = clock;
    startedAt = clock.getAsLong();
  }

  /** Only for keys in the table, which bounds them. */
  void heard(String key) {
    heardAt.put(key, clock.getAsLong());
  }

  /** Asks each once, and returns the keys of those that have lost. */
  List<String> decide(List<Contact> contested) {
    heardAt.values().removeIf(at -> clock.getAsLong() - at > SILENCE_MILLIS);
    misses.keySet().retainAll(contested.stream().map(Contact::key).toList());
    for (Contact former : contested) {
      boolean alive =
          former.address().isEmpty()
              ? heardAt.containsKey(former.key()) || clock.getAsLong() - startedAt < SILENCE_MILLIS
              : answers.test(former);
      misses.put(former.key(), alive ? 0 : misses.getOrDefault(former.key(), 0) + 1);
    }
    return misses.keySet().stream().filter(key -> misses.getOrDefault(key, 0) >= MISSES).toList();
  }
}
