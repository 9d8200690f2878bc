package dev.reweave.format;

import org.jspecify.annotations.Nullable;

/**
 * How to read a file.
 *
 * @param format null to tell it from the content
 * @param directed null to take the file's word, or failing that {@code directedByDefault}
 */
public record ReadOptions(
    @Nullable Format format,
    @Nullable Boolean directed,
    boolean directedByDefault,
    boolean byLabel,
    boolean mergeParallel,
    boolean largestComponent) {
  public static final ReadOptions DEFAULT = new ReadOptions(null, null, false, false, false, false);
}
