package dev.reweave.supervisor.execution;

import io.github.bucket4j.Bucket;
import io.github.bucket4j.BucketConfiguration;
import io.github.bucket4j.TokensInheritanceStrategy;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Spaces steps out to a rate that may change, without a burst to make up for lost time. */
final class Throttle {
  private static final double MAX_BURST_SECONDS = 0.25;

  private final Bucket bucket =
      Bucket.builder()
          .withNanosecondPrecision()
          .addLimit(limit -> limit.capacity(1).refillGreedy(1, Duration.ofDays(1)))
          .build();
  private @Nullable Double rate;

  /** How many steps may start now. */
  int allowance(@Nullable Double stepsPerSecond) {
    if (stepsPerSecond != null && !stepsPerSecond.equals(rate)) {
      bucket.replaceConfiguration(
          BucketConfiguration.builder()
              .addLimit(
                  limit ->
                      limit
                          .capacity(1 + (long) Math.ceil(stepsPerSecond * MAX_BURST_SECONDS))
                          .refillGreedy(
                              1, Duration.ofNanos((long) Math.min(1e18, 1e9 / stepsPerSecond))))
              .build(),
          TokensInheritanceStrategy.AS_IS);
    }
    rate = stepsPerSecond;
    return rate == null ? Integer.MAX_VALUE : (int) bucket.getAvailableTokens();
  }

  void spend(int steps) {
    if (rate != null && steps > 0) {
      bucket.tryConsumeAsMuchAsPossible(steps);
    }
  }
}
