package dev.reweave.planner.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reweave.Graphs;
import dev.reweave.planner.LineChart;
import dev.reweave.planner.Monitor;
import dev.reweave.planner.Strategy;
import dev.reweave.planner.constraints.Constraints;
import dev.reweave.topology.Topology;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Prints how rounds grow with the number of nodes, and draws that chart of docs/benchmarks.md. */
class RoundsBenchmark {
  private static final int[] SIZES = {100, 1000, 10_000, 100_000};

  @Test
  void roundsAgainstNodeCount() throws IOException {
    System.out.println(
        "| Reshuffled | Nodes | Strategy | Steps | Peak degree | Rounds | Seconds |\n"
            + "|---|--:|---|--:|--:|--:|--:|");
    Map<String, int[]> lines = new LinkedHashMap<>();
    for (Strategy strategy : List.of(Strategy.BEST, Strategy.LIVE)) {
      lines.put(nameOf(strategy) + ", expander", rounds("Expander", 2, strategy));
      lines.put(nameOf(strategy) + ", ring", rounds("Ring", 1, strategy));
    }
    Files.writeString(
        Path.of("target/rounds.svg"), LineChart.draw("Rounds of a plan", SIZES, lines));
  }

  private static int[] rounds(String kind, int rings, Strategy strategy) {
    return Arrays.stream(SIZES)
        .map(
            size -> {
              Topology source = Graphs.rings(size, rings, false, 1);
              Topology target = Graphs.rings(size, rings, false, 2);
              long started = System.nanoTime();
              Figures plan =
                  Planner.plan(source, target, strategy, Constraints.NONE, Monitor.NONE).figures();
              System.out.printf(
                  Locale.ROOT,
                  "| %s | %,d | `%s` | %,d | %,d | %,d | %.1f |%n",
                  kind,
                  size,
                  nameOf(strategy),
                  plan.length(),
                  plan.peakDegree(),
                  plan.rounds(),
                  (System.nanoTime() - started) / 1e9);
              assertThat(plan.rounds()).isBetween(1, plan.length());
              return plan.rounds();
            })
        .toArray();
  }

  private static String nameOf(Strategy strategy) {
    return strategy.name().toLowerCase(Locale.ROOT);
  }
}
