package dev.reweave.supervisor.overlay;

import dev.reweave.format.text.Format;
import dev.reweave.format.text.ReadOptions;
import io.swagger.v3.oas.annotations.Parameter;
import org.jspecify.annotations.Nullable;
import org.springdoc.core.annotations.ParameterObject;

/** The query parameters of every route that reads a topology. */
@ParameterObject
public record ReadParameters(
    @Parameter(description = "By default the content decides.") @Nullable Format format,
    @Parameter(description = "By default the file decides, else the overlay, else it is false.")
        @Nullable Boolean directed,
    @Parameter(description = "LABEL names nodes by their labels instead of their ids.")
        @Nullable NodeKey nodeKey,
    @Parameter(description = "MERGE keeps one link of each set of parallel ones.")
        @Nullable ParallelEdges parallelEdges,
    @Parameter(description = "Drops the nodes outside the largest connected part.")
        @Nullable Boolean largestComponent,
    @Parameter(description = "A table's column of sources: its header, or its number from 1.")
        @Nullable String sourceColumn,
    @Parameter(description = "The same for the targets.") @Nullable String targetColumn,
    @Parameter(description = ReadParameters.CHARSET) @Nullable String charset) {
  public static final String CHARSET =
      "The file's encoding, such as windows-1251. By default UTF-8, or what the file declares.";
  public static final ReadParameters NONE =
      new ReadParameters(null, null, null, null, null, null, null, null);

  /**
   * The text of an idempotency key's digest. A parameter that is not given leaves it as it was
   * before there was one.
   */
  public String forDigest() {
    return toString().replace(", charset=null]", "]");
  }

  /** What names a node. */
  public enum NodeKey {
    ID,
    LABEL
  }

  /** What becomes of repeated links. */
  public enum ParallelEdges {
    KEEP,
    MERGE
  }

  public ReadOptions toOptions(boolean directedByDefault) {
    return new ReadOptions(
        format,
        directed,
        directedByDefault,
        nodeKey == NodeKey.LABEL,
        parallelEdges == ParallelEdges.MERGE,
        Boolean.TRUE.equals(largestComponent),
        sourceColumn,
        targetColumn,
        charset);
  }
}
