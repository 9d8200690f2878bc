package dev.reweave.cli;

import static java.util.Objects.requireNonNull;

import dev.reweave.cli.support.ReadFlags;
import dev.reweave.cli.support.Terminal;
import dev.reweave.format.latency.RoundTripReader;
import dev.reweave.format.text.Limits;
import dev.reweave.planner.Strategy;
import dev.reweave.planner.constraints.Avoidance;
import dev.reweave.planner.constraints.Constraints;
import dev.reweave.planner.constraints.Deferred;
import dev.reweave.planner.pipeline.Figures;
import dev.reweave.planner.pipeline.Planner;
import dev.reweave.planner.pipeline.Solution;
import dev.reweave.refusal.ErrorCode;
import dev.reweave.refusal.ParameterNames;
import dev.reweave.refusal.Refusal;
import dev.reweave.rules.OverlayRules;
import dev.reweave.supervisor.plan.StepView;
import dev.reweave.targets.CommonNodes;
import dev.reweave.targets.Target;
import dev.reweave.targets.resilience.Outlook;
import dev.reweave.topology.Topology;
import dev.reweave.topology.latency.Latency;
import dev.reweave.topology.latency.RoundTripTable;
import dev.reweave.topology.latency.RoundTrips;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "plan",
    description = {
      "Computes one plan between two files, with no supervisor. For a supervisor's plans, see"
          + " 'plans'.",
      "It prints a summary on stderr, and NDJSON steps on stdout."
    },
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

  @Option(
      names = "--avoid",
      paramLabel = "NODE",
      description = "A node that no step may name. Repeat it for several.")
  private List<String> avoid = new ArrayList<>();

  @Option(names = "--partial", description = "Does what can be done without the avoided nodes.")
  private boolean partial;

  @Option(
      names = "--common-nodes",
      description = "Plans on the nodes that both files have; the others keep their links.")
  private boolean commonNodes;

  @Option(
      names = "--round-trips",
      paramLabel = "FILE",
      description = "Milliseconds between pairs, which the shape fastest needs.")
  private @Nullable Path roundTripsFile;

  @Mixin private final ReadFlags flags = new ReadFlags();

  @Override
  public Integer call() throws IOException {
    Topology source =
        Target.requireConnected(
            flags.read(requireNonNull(sourceFile), false).topology(),
            "source",
            "Join them, or pass --largest-component.");
    Target wanted = flags.read(requireNonNull(targetFile), source.directed()).target();
    if (wanted instanceof Target.Whole whole
        && !whole.topology().names().equals(source.names())
        && !commonNodes) {
      flags.refuseIfLabelsMatch(requireNonNull(sourceFile), requireNonNull(targetFile));
    }
    if (commonNodes) {
      CommonNodes common = CommonNodes.of(wanted, source);
      common.warnings().forEach(warning -> System.err.println("warning: " + warning));
      wanted = common.target();
    }

    RoundTrips roundTrips =
        roundTripsFile == null ? RoundTrips.NONE : read(roundTripsFile).on(source.names());
    Avoidance avoidance;
    Solution solution;
    try (TerminalProgress progress = new TerminalProgress()) {
      OverlayRules rules = OverlayRules.NONE.withMaxDegree(maxDegree).with(roundTrips, "");
      Topology target = wanted.resolve(source, Limits.DEFAULT.links(), rules);
      wanted.warningsOver(source).forEach(warning -> System.err.println("warning: " + warning));
      avoidance = Avoidance.of(source, target, avoid, List.of(), partial);
      solution =
          Planner.plan(
              source,
              avoidance.target(),
              strategy,
              Constraints.of(rules).avoiding(avoidance.avoided(), source.names()),
              progress);
    } catch (Refusal refusal) {
      throw new Refusal(
          refusal.code(),
          ParameterNames.asFlags(refusal.detail())
              + (refusal.code() == ErrorCode.ROUND_TRIPS_UNKNOWN
                  ? " This command reads them from --round-trips."
                  : ""));
    }
    if (solution.steps().size() > 0) {
      StepView.writeLines(StepView.of(solution.steps(), 0, source.names()), System.out);
    }
    Terminal.requireWritten();
    summarise(solution.figures(), source, avoidance.deferred());
    Latency.LatencyChange.of(source, avoidance.target(), roundTrips, node -> true)
        .ifPresent(change -> System.err.println(change.describe().replace("→", "to")));
    Outlook outlook = Outlook.of(source, avoidance.target(), Set.of());
    System.err.printf(
        Locale.ROOT,
        "the target survives failures: %s%d, cut nodes: %,d, bridges: %,d%n",
        outlook.target().failuresExact() ? "" : "at least ",
        outlook.target().failuresSurvived(),
        outlook.target().cutNodeCount(),
        outlook.target().bridgeCount());
    outlook.warning().ifPresent(warning -> System.err.println("warning: " + warning));
    avoidance.risk().ifPresent(warning -> System.err.println("warning: " + warning));
    solution
        .warnings()
        .forEach(warning -> System.err.println("warning: " + ParameterNames.asFlags(warning)));
    return 0;
  }

  private RoundTripTable read(Path file) throws IOException {
    try (InputStream input = Files.newInputStream(file)) {
      RoundTripReader.Result read =
          RoundTripReader.read(input, flags.charset(), Limits.DEFAULT, bytes -> {});
      read.warnings().forEach(warning -> System.err.println("warning: " + file + ": " + warning));
      return read.table();
    } catch (Refusal refusal) {
      throw new Refusal(refusal.code(), file + ": " + refusal.detail());
    }
  }

  private static void summarise(Figures figures, Topology source, @Nullable Deferred deferred) {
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
    System.err.println(
        Boolean.TRUE.equals(figures.makeBeforeBreak())
            ? "makes before it breaks"
                + (figures.barrier() == null ? "" : ", barrier " + figures.barrier())
            : "breaks before it has made");
    if (deferred != null) {
      System.err.printf(
          Locale.ROOT,
          "left for later: %,d missing and %,d excess links%n",
          deferred.missing(),
          deferred.excess());
    }
  }
}
