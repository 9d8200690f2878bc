package dev.reweave.format.table;

import dev.reweave.format.text.Malformed;
import dev.reweave.format.text.Row;
import org.jspecify.annotations.Nullable;

/** One pair a row, in fixed columns. */
final class Columns implements Layout {
  final int source;
  final int target;
  final @Nullable Row header;

  private final int value;
  private final int firstLine;
  private final Shape shape;

  /** What each row must look like. */
  interface Shape {
    Shape ANY = row -> null;

    /** The cause and the remedy, or null if the row fits. */
    @Nullable String faultOf(Row row);
  }

  /** The value's column is -1 where there is none. */
  Columns(int source, int target, int value, @Nullable Row header, int firstLine, Shape shape) {
    this.source = source;
    this.target = target;
    this.value = value;
    this.header = header;
    this.firstLine = firstLine;
    this.shape = shape;
  }

  static Columns under(Row header, int source, int target, int value) {
    return new Columns(
        source,
        target,
        value,
        header,
        header.line(),
        row ->
            row.width() <= header.written()
                ? null
                : "the row has "
                    + row.width()
                    + " cells, and the header "
                    + header.written()
                    + ". Give each column a header, and put a name with a separator or a blank in"
                    + " double quotes.");
  }

  @Override
  public int firstLine() {
    return firstLine;
  }

  @Override
  public void read(Row row, Table.Pairs into) {
    if (header != null && row.line() == header.line()) {
      into.heading(header.cell(value));
      return;
    }
    // Files that were joined repeat their header.
    if (header != null && row.cells().equals(header.cells())) {
      return;
    }
    String fault = faultOf(row);
    if (fault != null) {
      throw Malformed.at(row.line(), fault);
    }
    into.pair(row.cell(source), row.cell(target), row.cell(value), row);
  }

  @Nullable String faultOf(Row row) {
    if (row.cell(source).isEmpty() || row.cell(target).isEmpty()) {
      return "a link needs two names, but the row is " + row.quoted() + ".";
    }
    if (!row.startsQuoted() && (row.cell(0).startsWith("#") || row.cell(0).startsWith("%"))) {
      return row.quoted()
          + " could be a comment or a link. Put a blank after the mark of a comment, or the name in"
          + " double quotes.";
    }
    return shape.faultOf(row);
  }
}
