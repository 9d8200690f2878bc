package dev.reweave.cli;

import static java.util.Objects.requireNonNull;

import dev.reweave.format.Limits;
import dev.reweave.planner.DegreeLimits;
import dev.reweave.planner.Figures;
import dev.reweave.planner.Planner;
import dev.reweave.planner.Solution;
import dev.reweave.planner.Strategy;
import dev.reweave.supervisor.plan.StepView;
import dev.reweave.topology.Target;
import dev.reweave.topology.Topology;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "plan",
    description =
        "Plans two files with no server: a summary on stderr, and NDJSON steps on stdout.",
    exitCodeListHeading = "Exit codes:%n",
    exitCodeList = {"0:A plan was written", "1:A file or the target was refused", "2:Wrong usage"})
final class PlanCommand implements Callable<Integer> {
  @Parameters(index = "0", paramLabel = "SOURCE", description = "The present topology.")
  private @Nullable Path sourceFile;

  @Parameters(index = "1", paramLabel = "TARGET", description = "A topology, a change or a shape.")
  private @Nullable Path targetFile;

  @Option(names = "--strategy", description = "One of ${COMPLETION-CANDIDATES}; BEST by default.")
  private Strategy strategy = Strategy.BEST;

  @Option(
      names = "--max-degree",
      paramLabel = "N",
      description = "The most links that any node may have at any time.")
  private @Nullable Integer maxDegree;

  @Mixin private final ReadFlags flags = new ReadFlags();

  @Override
  public Integer call() throws IOException {
    Topology source =
        Target.requireConnected(
            flags.read(requireNonNull(sourceFile), false).topology(),
            "source",
            "Join them, or pass --largest-component.");
    Target wanted = flags.read(requireNonNull(targetFile), source.directed()).target();
    Topology target = wanted.resolve(source, Limits.DEFAULT.links());
    wanted.warningsOver(source).forEach(warning -> System.err.println("warning: " + warning));
    Solution solution;
    try (TerminalProgress progress = new TerminalProgress()) {
      solution = Planner.plan(source, target, strategy, DegreeLimits.uniform(maxDegree), progress);
    }
    if (solution.steps().size() > 0) {
      StepView.writeLines(StepView.of(solution.steps(), 0, source.names()), System.out);
    }
    if (System.out.checkError()) {
      throw new IOException("The steps could not all be written to standard output.");
    }
    Figures figures = solution.figures();
    System.err.printf(
        Locale.ROOT,
        "%,d steps for %,d missing and %,d excess links on %,d nodes%s%n",
        figures.length(),
        figures.missing(),
        figures.excess(),
        source.nodeCount(),
        figures.optimal() ? ", which is optimal" : "");
    System.err.printf(
        Locale.ROOT,
        "lower bound %,d, paper %,d, peak degree %,d, rounds %,d%n",
        figures.lowerBound(),
        figures.paperLength(),
        figures.peakDegree(),
        figures.rounds());
    solution
        .warnings()
        .forEach(
            warning ->
                System.err.println("warning: " + warning.replace("maxDegree=", "--max-degree=")));
    return 0;
  }
}
