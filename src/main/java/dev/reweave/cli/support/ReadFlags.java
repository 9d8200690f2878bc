package dev.reweave.cli.support;

import dev.reweave.format.Reading;
import dev.reweave.format.TopologyReader;
import dev.reweave.format.text.Format;
import dev.reweave.format.text.Limits;
import dev.reweave.format.text.ReadOptions;
import dev.reweave.refusal.ParameterNames;
import dev.reweave.refusal.Refusal;
import dev.reweave.supervisor.overlay.ReadParameters;
import dev.reweave.topology.NodeNames;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags of every command that reads a topology file. */
public final class ReadFlags {
  public static final String LABELS_MATCH = "The labels do match, so pass --node-key label.";

  @Option(
      names = "--format",
      description = "One of ${COMPLETION-CANDIDATES}. By default the content decides.")
  private @Nullable Format format;

  @Option(
      names = "--directed",
      negatable = true,
      description = "By default the file decides, else it is undirected.")
  private @Nullable Boolean directed;

  @Option(
      names = "--node-key",
      description = "LABEL names nodes by their labels instead of their ids.",
      paramLabel = "ID|LABEL")
  private ReadParameters.@Nullable NodeKey nodeKey;

  @Option(
      names = "--parallel-edges",
      description = "MERGE keeps one link of each set of parallel ones.",
      paramLabel = "KEEP|MERGE")
  private ReadParameters.@Nullable ParallelEdges parallelEdges;

  @Option(
      names = "--largest-component",
      description = "Drops the nodes outside the largest connected part.")
  private boolean largestComponent;

  @Option(
      names = "--source-column",
      paramLabel = "COLUMN",
      description = "A table's column of sources: its header, or its number from 1.")
  private @Nullable String sourceColumn;

  @Option(
      names = "--target-column",
      paramLabel = "COLUMN",
      description = "The same for the targets.")
  private @Nullable String targetColumn;

  @Option(names = "--charset", paramLabel = "NAME", description = ReadParameters.CHARSET)
  private @Nullable String charset;

  /** Reads a file, prints its warnings, and names it in any refusal. */
  public Reading read(Path file, boolean directedByDefault) throws IOException {
    ReadOptions options = parametersWith(nodeKey).toOptions(directedByDefault);
    if (Files.isDirectory(file)) {
      throw new IOException(file + " is a folder. Name a topology file.");
    }
    try (InputStream input = Files.newInputStream(file)) {
      Reading reading = TopologyReader.read(input, options, Limits.DEFAULT);
      reading
          .warnings()
          .forEach(warning -> System.err.println("warning: " + file + ": " + warning));
      return reading;
    } catch (Refusal refusal) {
      throw new Refusal(refusal.code(), file + ": " + ParameterNames.asFlags(refusal.detail()));
    }
  }

  private ReadParameters parametersWith(ReadParameters.@Nullable NodeKey key) {
    return new ReadParameters(
        format,
        directed,
        key,
        parallelEdges,
        largestComponent,
        sourceColumn,
        targetColumn,
        charset);
  }

  public @Nullable String charset() {
    return charset;
  }

  public boolean choosesNodeKey() {
    return nodeKey != null;
  }

  /** For two files whose nodes do not match. */
  public void refuseIfLabelsMatch(Path source, Path target) throws IOException {
    if (nodeKey == null
        && labelsIn(source)
            .filter(labelsIn(target).orElse(NodeNames.of(List.of()))::equals)
            .isPresent()) {
      throw Refusal.invalid("The two files have different nodes. " + LABELS_MATCH);
    }
  }

  private Optional<NodeNames> labelsIn(Path file) throws IOException {
    if (!Files.isRegularFile(file)) {
      return Optional.empty();
    }
    try (InputStream input = Files.newInputStream(file)) {
      return Optional.of(
          TopologyReader.read(
                  input,
                  parametersWith(ReadParameters.NodeKey.LABEL).toOptions(false),
                  Limits.DEFAULT)
              .topology()
              .names());
    } catch (Refusal unreadable) {
      return Optional.empty();
    }
  }

  /** The same flags for a file that a supervisor reads. */
  public Query toQuery() {
    return new Query()
        .with("format", format)
        .with("directed", directed)
        .with("nodeKey", nodeKey)
        .with("sourceColumn", sourceColumn)
        .with("targetColumn", targetColumn)
        .with("parallelEdges", parallelEdges)
        .with("charset", charset)
        .withFlag("largestComponent", largestComponent);
  }
}
