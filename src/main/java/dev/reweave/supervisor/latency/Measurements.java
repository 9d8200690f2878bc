package dev.reweave.supervisor.latency;

import dev.reweave.topology.NodeNames;
import dev.reweave.topology.latency.RoundTripTable;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;

/**
 * The smoothed round trips that the members have reported, by the reporter's name and then the
 * other end's.
 */
record Measurements(long writtenAt, Map<String, Map<String, Sample>> byMember) {
  static final Measurements NONE = new Measurements(0, Map.of());
  static final long LIFETIME_MILLIS = Duration.ofHours(1).toMillis();

  /** With more members each one measures only a sample of the others. */
  static final int ALL_PAIRS_UP_TO = 100;

  private static final int MOST_FOR_MEMBER = 128;

  /** A value, and when it was last reported. */
  record Sample(float millis, long at) {
    /**
     * A delay can only add to a round trip, so a lower value counts at once, and a higher one by
     * half.
     */
    Sample smoothed(double reported, long now) {
      double change = reported - millis;
      return new Sample(
          Math.abs(change) <= 0.5 + 0.02 * millis
              ? millis
              : (float) (change < 0 ? reported : millis + change / 2),
          now);
    }
  }

  /** With these reports, and without what has expired or is not between two members. */
  Measurements updated(Map<String, Map<String, Double>> reports, NodeNames members, long now) {
    Map<String, Map<String, Sample>> next = new TreeMap<>();
    for (String member : members.asList()) {
      Map<String, Sample> earlier = byMember.getOrDefault(member, Map.of());
      Map<String, Sample> own = new TreeMap<>();
      BiConsumer<String, Sample> keep =
          (other, sample) -> {
            if (own.size() < MOST_FOR_MEMBER
                && members.id(other) >= 0
                && !other.equals(member)
                && sample.millis >= 0
                && sample.millis <= RoundTripTable.MOST_MILLIS
                && now - sample.at < LIFETIME_MILLIS) {
              own.putIfAbsent(other, sample);
            }
          };
      reports
          .getOrDefault(member, Map.of())
          .forEach(
              (other, millis) ->
                  keep.accept(
                      other,
                      earlier
                          .getOrDefault(other, new Sample(millis.floatValue(), now))
                          .smoothed(millis, now)));
      earlier.forEach(keep);
      if (!own.isEmpty()) {
        next.put(member, own);
      }
    }
    return new Measurements(now, next);
  }

  /**
   * Each write has the fastest shape searched again, so small news waits, and the longer the more
   * members there are.
   */
  boolean isWorthStoringAfter(Measurements stored) {
    long waited = writtenAt - stored.writtenAt;
    int members = Math.max(byMember.size(), stored.byMember.size());
    if (members == 0) {
      return false;
    }
    boolean grown =
        members <= ALL_PAIRS_UP_TO
            ? count() != stored.count()
            : !wellMeasured().equals(stored.wellMeasured());
    return grown
        || waited > LIFETIME_MILLIS / 4
        || (waited > 2000L * members && !values().equals(stored.values()));
  }

  private int count() {
    return byMember.values().stream().mapToInt(Map::size).sum();
  }

  private List<String> wellMeasured() {
    return byMember.entrySet().stream()
        .filter(own -> own.getValue().size() >= 16)
        .map(Map.Entry::getKey)
        .toList();
  }

  private List<Float> values() {
    return byMember.values().stream()
        .flatMap(own -> own.values().stream())
        .map(Sample::millis)
        .toList();
  }
}
