package dev.reweave.format.latency;

import dev.reweave.format.table.Table;

/** Writes round trips as CSV rows that {@link RoundTripReader} reads again. */
public final class RoundTripWriter {
  public static final String HEADER = "source,target,millis\n";

  private RoundTripWriter() {}

  public static String row(String source, String target, double millis) {
    return Table.quoted(source) + "," + Table.quoted(target) + "," + millis + "\n";
  }
}
