package dev.reweave.protocol;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;

import dev.reweave.Seeded;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SimulationTest {
  /** Takes {@code -Dseeds=N}; with 1 it prints the trace of {@code -Dseed}. */
  @ParameterizedTest(name = "with outbound-only nodes: {0}")
  @CsvSource({"false, 0.6", "true, 0.2"})
  void invariantsHoldAndHonestPlansFinish(boolean withOutbound, double appliedPerRun) {
    int seeds = Integer.getInteger("seeds", Seeded.upTo(1000));
    AtomicLong applied = new AtomicLong();
    Seeded.check(
        "simulation",
        seeds,
        random ->
            applied.addAndGet(
                new Simulation(random, withOutbound, seeds == 1 ? System.out::println : null)
                    .run()));
    System.out.println(applied + " hostile orders were applied");
    assertThat(applied).hasValueGreaterThanOrEqualTo((long) (appliedPerRun * seeds) - 10);
  }

  /** The first are those that have failed. Each of the rest was found by taking its rule out. */
  @ParameterizedTest
  @CsvSource({
    "426, ''",
    "661, ''",
    "2892, ''",
    "3817, ''",
    "8086, ''",
    "12440, ''",
    "14501, ''",
    "11003, ''",
    "23783, V8",
    "78656, V8",
    "50119, ''",
    "1091, P2",
    "161, V7",
    "747, V7",
    "192, V8",
    "341, T7",
    "98, C3",
    "17, L2",
    "1, X5"
  })
  void seedThatHasFoundFaultPasses(long seed, String rule) {
    for (boolean withOutbound : new boolean[] {false, true}) {
      assertThatNoException()
          .as(rule)
          .isThrownBy(() -> new Simulation(Seeded.randomOf(seed), withOutbound, null).run());
    }
  }

  @Test
  void seedAlwaysGivesTheSameTrace() {
    List<String> first = new ArrayList<>();
    List<String> second = new ArrayList<>();
    new Simulation(new Random(5), true, first::add).run();
    new Simulation(new Random(5), true, second::add).run();
    assertThat(first).hasSizeGreaterThan(100).isEqualTo(second);
  }

  @Test
  void noStepSeparatesNodesThatWorkingLinksConnect() {
    int seeds = Integer.getInteger("seeds", Seeded.upTo(1000));
    AtomicLong delegations = new AtomicLong();
    Seeded.check(
        "link health",
        seeds,
        random ->
            delegations.addAndGet(
                new HealthSimulation(random, seeds == 1 ? System.out::println : null).run()));
    System.out.println(delegations + " delegations were applied beside a broken link");
    assertThat(delegations).hasValueGreaterThanOrEqualTo(seeds / 4 - 10);
  }
}
