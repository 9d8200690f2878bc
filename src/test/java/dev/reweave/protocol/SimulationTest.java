package dev.reweave.protocol;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reweave.Seeded;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class SimulationTest {
  /** Takes {@code -Dseeds=N}; with 1 it prints the trace of {@code -Dseed}. */
  @Test
  void invariantsHoldAndHonestPlansFinish() {
    int seeds = Integer.getInteger("seeds", 2000);
    AtomicLong applied = new AtomicLong();
    Seeded.check(
        "simulation",
        seeds,
        random ->
            applied.addAndGet(
                new Simulation(random, seeds == 1 ? System.out::println : null).run()));
    System.out.println(applied + " hostile orders were applied");
    assertThat(applied).hasValueGreaterThanOrEqualTo(seeds - 10);
  }

  @Test
  void seedAlwaysGivesTheSameTrace() {
    List<String> first = new ArrayList<>();
    List<String> second = new ArrayList<>();
    new Simulation(new Random(5), first::add).run();
    new Simulation(new Random(5), second::add).run();
    assertThat(first).hasSizeGreaterThan(100).isEqualTo(second);
  }
}
