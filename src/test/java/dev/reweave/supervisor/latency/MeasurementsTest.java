package dev.reweave.supervisor.latency;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reweave.Graphs;
import dev.reweave.Seeded;
import dev.reweave.topology.NodeNames;
import dev.reweave.topology.latency.RoundTrips;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class MeasurementsTest {
  private static final NodeNames MEMBERS = NodeNames.of(List.of("a", "b", "c"));

  private static Measurements told(Measurements known, double millis, long now) {
    return known.updated(
        Map.of("a", Map.of("b", millis, "a", 1.0, "stranger", 1.0, "c", -1.0)), MEMBERS, now);
  }

  private static double valueIn(Measurements known) {
    return new MeasuredPairs(known).measuredOn(MEMBERS).between(0, 1);
  }

  @Test
  void noiseIsIgnoredRisesAreSmoothedAndOldValuesExpire() {
    Measurements first = told(Measurements.NONE, 100, 0);
    assertThat(first.byMember().get("a")).containsOnlyKeys("b");
    assertThat(told(first, 102, 60_000).isWorthStoringAfter(first)).isFalse();
    assertThat(valueIn(told(first, 200, 1))).isEqualTo(150);
    assertThat(valueIn(told(first, 50, 1))).isEqualTo(50);
    assertThat(valueIn(first.updated(Map.of(), MEMBERS, Measurements.LIFETIME_MILLIS - 1)))
        .isEqualTo(100);
    assertThat(valueIn(first.updated(Map.of(), MEMBERS, Measurements.LIFETIME_MILLIS))).isNaN();
  }

  @Test
  void slowerEndCountsWhereTheEndsDisagree() {
    assertThat(MeasuredPairs.ofBothEnds(100, 104)).isEqualTo(102);
    assertThat(MeasuredPairs.ofBothEnds(1, 104)).isEqualTo(104);
  }

  @Test
  void largeOverlayGetsEstimatesForWhatIsNotMeasured() {
    NodeNames names = Graphs.empty(150, false).names();
    RoundTrips plane =
        (one, other) -> 4 + 10 * Math.hypot(one % 15 - other % 15, one / 15 - other / 15);
    Random random = Seeded.randomOf(1);
    Map<String, Map<String, Double>> reports = new HashMap<>();
    for (int node = 0; node < 150; node++) {
      int from = node;
      reports.put(
          names.name(from),
          random
              .ints(20, 0, 150)
              .distinct()
              .boxed()
              .collect(Collectors.toMap(names::name, to -> plane.between(from, to))));
    }
    RoundTrips estimates =
        new MeasuredPairs(Measurements.NONE.updated(reports, names, 0)).estimatedOn(names);
    assertThat(
            IntStream.range(1, 150)
                .mapToDouble(
                    node -> Math.abs(estimates.between(0, node) / plane.between(0, node) - 1))
                .average()
                .orElseThrow())
        .isLessThan(0.1);
  }
}
