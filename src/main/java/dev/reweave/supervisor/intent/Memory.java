package dev.reweave.supervisor.intent;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/**
 * All that an intent keeps between two looks.
 *
 * @param spells by the member's name
 * @param aim the fingerprint of the last target, which counts as the shape once it is reached
 * @param judged the last plan whose end has been counted
 * @param setbacks the plans that have failed since the intent was last satisfied
 * @param notBefore no plan is made before this time
 * @param cramped whether a live plan has found no room since then
 * @param cause of the last setback
 */
record Memory(
    Map<String, Spell> spells,
    String aim,
    String judged,
    int setbacks,
    long notBefore,
    boolean cramped,
    String cause) {
  private static final long FIRST_PAUSE = 5000;
  private static final long LONGEST_PAUSE = 600_000;

  /** A new intent does not answer for the last plan of the one before. */
  static Memory after(String plan) {
    return new Memory(Map.of(), "", plan, 0, 0, false, "");
  }

  Memory with(Map<String, Spell> now) {
    return new Memory(now, aim, judged, setbacks, notBefore, cramped, cause);
  }

  Memory aimingAt(String target) {
    return new Memory(spells, target, judged, setbacks, notBefore, cramped, cause);
  }

  Memory satisfiedBy(String present) {
    return new Memory(spells, present, judged, 0, 0, false, "");
  }

  Memory passing(String plan) {
    return new Memory(spells, aim, plan, setbacks, notBefore, cramped, cause);
  }

  Memory crampedBy(String plan) {
    return new Memory(spells, aim, plan, setbacks, notBefore, true, cause);
  }

  Memory setBack(String why, long now) {
    long pause = Math.min(LONGEST_PAUSE, FIRST_PAUSE << Math.min(setbacks, 10));
    return new Memory(spells, aim, judged, setbacks + 1, now + pause, false, why);
  }

  String explainSetback() {
    return cause + " It tries again at " + Instant.ofEpochMilli(notBefore) + ".";
  }

  List<String> members(Predicate<Spell> which) {
    return spells.entrySet().stream()
        .filter(entry -> which.test(entry.getValue()))
        .map(Map.Entry::getKey)
        .sorted()
        .toList();
  }
}
