package dev.reweave.protocol;

import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Who has answered in a transaction's present phase, and for how long. A crash may lose it. */
record Wait(Set<String> heard, int ticks) {
  static final Wait NEW = new Wait(Set.of(), 0);

  Wait having(String key) {
    return new Wait(
        Stream.concat(heard.stream(), Stream.of(key)).collect(Collectors.toUnmodifiableSet()),
        ticks);
  }

  Wait later() {
    return new Wait(heard, ticks + 1);
  }
}
