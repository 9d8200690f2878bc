package dev.reweave.supervisor.latency;

import dev.reweave.topology.Links;
import dev.reweave.topology.NodeNames;
import dev.reweave.topology.latency.Coordinates;
import dev.reweave.topology.latency.RoundTrips;
import it.unimi.dsi.fastutil.longs.Long2DoubleOpenHashMap;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One value for each measured pair, and on a large overlay an estimate for the others. */
final class MeasuredPairs {
  static final MeasuredPairs NONE = new MeasuredPairs(Measurements.NONE);
  private static final int DIMENSIONS = 5;

  final Measurements measurements;
  final NodeNames names;
  private final Long2DoubleOpenHashMap millis = new Long2DoubleOpenHashMap();
  private @Nullable RoundTrips estimates;

  MeasuredPairs(Measurements measurements) {
    this.measurements = measurements;
    Set<String> all = new HashSet<>(measurements.byMember().keySet());
    measurements.byMember().values().forEach(own -> all.addAll(own.keySet()));
    names = NodeNames.of(all);
    millis.defaultReturnValue(Double.NaN);
    measurements
        .byMember()
        .forEach(
            (member, own) ->
                own.forEach(
                    (other, sample) ->
                        millis.mergeDouble(
                            Links.pair(names.id(member), names.id(other)),
                            sample.millis(),
                            MeasuredPairs::ofBothEnds)));
  }

  /**
   * A member could claim short round trips to attract traffic, so where the ends disagree the
   * slower counts.
   */
  static double ofBothEnds(double one, double other) {
    double slower = Math.max(one, other);
    return Math.abs(one - other) > 0.1 * slower ? slower : (one + other) / 2;
  }

  long[] pairs() {
    return millis.keySet().longStream().sorted().toArray();
  }

  double between(int one, int other) {
    return millis.get(Links.pair(one, other));
  }

  RoundTrips measuredOn(NodeNames members) {
    return on(members, this::between);
  }

  synchronized RoundTrips estimatedOn(NodeNames members) {
    if (names.size() <= Measurements.ALL_PAIRS_UP_TO) {
      return RoundTrips.NONE;
    }
    if (estimates == null) {
      estimates = new Coordinates(names.size(), DIMENSIONS, pairs(), this::between);
    }
    return on(members, estimates);
  }

  private RoundTrips on(NodeNames members, RoundTrips own) {
    if (millis.isEmpty()) {
      return RoundTrips.NONE;
    }
    int[] ids = members.asList().stream().mapToInt(names::id).toArray();
    return (one, other) ->
        ids[one] < 0 || ids[other] < 0 ? Double.NaN : own.between(ids[one], ids[other]);
  }
}
