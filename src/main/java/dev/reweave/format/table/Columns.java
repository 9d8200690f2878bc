package dev.reweave.format.table;

import dev.reweave.format.text.Cells;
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
  private final int unit;
  private @Nullable Row lastFull;
  private @Nullable Row lastShort;
  private int shortRows;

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
    unit = header == null || value < 0 ? -1 : HeaderWords.unitIn(header);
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
                    + ". Give each column a header, and put a cell with a separator, a blank or a"
                    + " decimal comma in double quotes.");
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
    if (header != null && row.written() < header.width()) {
      lastShort = row;
      shortRows++;
    } else {
      lastFull = row;
    }
    into.pair(
        row.cell(source),
        row.cell(target),
        Cells.isNumber(row.cell(value)) ? row.cell(value) + row.cell(unit) : row.cell(value),
        row);
  }

  /**
   * People leave empty cells at the end out. But one short row among full ones has lost something,
   * if the text breaks off there or a number has moved up.
   */
  @Override
  public void finish(Table.Pairs into, boolean mayBeCut) {
    if (shortRows == 1
        && lastShort != null
        && lastFull != null
        && ((mayBeCut && lastShort.line() > lastFull.line())
            || (Cells.isNumber(lastShort.cell(target)) && Cells.isWord(lastFull.cell(target))))) {
      throw Malformed.at(
          lastShort.line(),
          "only the row "
              + lastShort.quoted()
              + " has fewer cells than the header, so a cell is missing or the file is cut short."
              + " If the row is whole, give it its empty cells.");
    }
  }

  @Nullable String faultOf(Row row) {
    if (row.cell(source).isEmpty() || row.cell(target).isEmpty()) {
      return "a link needs two names, but the row is "
          + row.quoted()
          + (row.cell(0).isEmpty() && row.line() == 1
              ? ". If it heads a matrix, give that the same names on its rows, and nothing but"
                  + " values in its cells."
              : ". Complete it, or delete it.");
    }
    if (!row.startsQuoted() && (row.cell(0).startsWith("#") || row.cell(0).startsWith("%"))) {
      return row.quoted()
          + " could be a comment or a link. Put a blank after the mark of a comment, or the name in"
          + " double quotes.";
    }
    return shape.faultOf(row);
  }
}
