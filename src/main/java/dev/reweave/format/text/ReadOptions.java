package dev.reweave.format.text;

import org.jspecify.annotations.Nullable;

/**
 * How to read a file.
 *
 * @param format null to tell it from the content
 * @param directed null to take the file's word, or failing that {@code directedByDefault}
 * @param sourceColumn a table's column of sources, by its header or its number from 1; null to find
 *     it
 * @param targetColumn the same for the targets
 * @param charset null for UTF-8, or what the file declares
 */
public record ReadOptions(
    @Nullable Format format,
    @Nullable Boolean directed,
    boolean directedByDefault,
    boolean byLabel,
    boolean mergeParallel,
    boolean largestComponent,
    @Nullable String sourceColumn,
    @Nullable String targetColumn,
    @Nullable String charset) {
  public static final ReadOptions DEFAULT = new ReadOptions(null, null, false, false, false, false);

  public ReadOptions(
      @Nullable Format format,
      @Nullable Boolean directed,
      boolean directedByDefault,
      boolean byLabel,
      boolean mergeParallel,
      boolean largestComponent) {
    this(
        format,
        directed,
        directedByDefault,
        byLabel,
        mergeParallel,
        largestComponent,
        null,
        null,
        null);
  }

  public ReadOptions as(Format other) {
    return new ReadOptions(
        other,
        directed,
        directedByDefault,
        byLabel,
        mergeParallel,
        largestComponent,
        sourceColumn,
        targetColumn,
        charset);
  }
}
