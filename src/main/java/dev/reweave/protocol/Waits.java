package dev.reweave.protocol;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * What a node counts and has heard while it waits. None of it is stored, so a start begins anew.
 */
final class Waits {
  /** What is waited for. Each kind has a {@link Wait} for each of its subjects. */
  enum Kind {
    /** Who has answered in a step's present phase, and the ticks since it began. */
    STEP,
    /**
     * Who has answered a greeting since the start or the last check on all, and the rounds since.
     */
    GREETING,
    /** The same since the links last changed. */
    GREETING_AFTER_CHANGE,
    /** The ids of the links that their other ends have confirmed. */
    CONFIRMED_LINKS,
    /** The calls that an invitation has asked for. */
    CALLBACKS,
    /** The rounds in which a relay has been asked to part. */
    PARTING,
    /** How many certificates a neighbour has had in one of its revisions. */
    CERTIFICATES_TOLD,
    /** The rounds since an appointment. */
    OVERLAP,
    /** The rounds of this node's farewell. */
    FAREWELL,
    /** The rounds of a step whose actor is gone. */
    ORPHAN,
    /** The keys of the neighbours whose links are failing. */
    FAILING_LINKS,
    /** The keys of the nodes whose links a step has asked to have checked. */
    CHECKS_ASKED,
    /** Of those, the ones that have passed. */
    CHECKS_PASSED,
    /** What to say of one that has not. */
    CHECK_FAILED;

    private final String prefix = name() + " ";
  }

  /** The subject of a kind that has only one. */
  static final String ONLY = "";

  /** In the form that {@link Node#waits} has been released with. */
  final Map<String, Wait> byName;

  Waits(Map<String, Wait> before) {
    byName = new HashMap<>(before);
  }

  Wait get(Kind kind, String subject) {
    return byName.getOrDefault(kind.prefix + subject, Wait.NEW);
  }

  boolean has(Kind kind, String subject) {
    return byName.containsKey(kind.prefix + subject);
  }

  void put(Kind kind, String subject, Wait wait) {
    byName.put(kind.prefix + subject, wait);
  }

  /** Counts one more, and returns the count. */
  int count(Kind kind, String subject) {
    Wait later = get(kind, subject).later();
    put(kind, subject, later);
    return later.ticks();
  }

  void hear(Kind kind, String subject, String key) {
    put(kind, subject, get(kind, subject).having(key));
  }

  void remove(Kind kind, String subject) {
    byName.remove(kind.prefix + subject);
  }

  void retain(Kind kind, Predicate<String> subjects) {
    byName
        .keySet()
        .removeIf(
            name ->
                name.startsWith(kind.prefix)
                    && !subjects.test(name.substring(kind.prefix.length())));
  }

  /** Answers and checks from one phase of a step never count in another. */
  void forgetStep(String id) {
    Stream.of(Kind.STEP, Kind.CHECKS_ASKED, Kind.CHECKS_PASSED, Kind.CHECK_FAILED)
        .forEach(kind -> remove(kind, id));
  }
}
