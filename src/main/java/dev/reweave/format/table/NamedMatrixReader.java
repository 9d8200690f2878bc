package dev.reweave.format.table;

import dev.reweave.format.building.Malformed;
import dev.reweave.format.building.TopologyBuilder;
import dev.reweave.format.table.Rows.Row;
import java.io.IOException;
import java.util.BitSet;
import java.util.List;

/** Streams an adjacency matrix with names. Each entry but zero is one link. */
final class NamedMatrixReader {
  private final NamedMatrix matrix;
  private final List<String> names;
  private final TopologyBuilder builder;
  private final BitSet rowsRead = new BitSet();
  private boolean upperHalfWritten;
  private boolean lowerHalfWritten;

  NamedMatrixReader(NamedMatrix matrix, TopologyBuilder builder) {
    this.matrix = matrix;
    this.builder = builder;
    names = matrix.names();
  }

  void read(Rows rows) throws IOException {
    // The builder is empty, so each node's id is the position of its column.
    names.forEach(name -> builder.mention(name, matrix.headerLine()));
    builder.countMirrorsAsOneLink();
    for (Row row = rows.next(); row != null; row = rows.next()) {
      if (row.line() > matrix.headerLine()) {
        readRow(row);
      } else if (row.line() < matrix.headerLine()) {
        builder.warnings.add(
            "A line is skipped as a title", row.quoted() + " on line " + row.line());
      }
    }
    int missing = rowsRead.nextClearBit(0);
    if (missing < names.size()) {
      throw Malformed.at(
          matrix.headerLine(),
          "the adjacency matrix has no row for " + Malformed.quote(names.get(missing)) + ".");
    }
    if (upperHalfWritten != lowerHalfWritten) {
      builder.warnings.add("Half of the matrix is empty, so it gives no direction");
    } else if (!builder.everyLinkHasMirror()) {
      builder.direction(true, matrix.headerLine());
    }
  }

  private void readRow(Row row) {
    int tail = matrix.namesRows() ? builder.mention(row.cell(0), row.line()) : rowsRead.length();
    if (tail >= names.size()
        || rowsRead.get(tail)
        || row.width() > matrix.firstColumn() + names.size()) {
      throw Malformed.at(
          row.line(),
          "the row " + row.quoted() + " does not fit the columns of the adjacency matrix.");
    }
    rowsRead.set(tail);
    for (int head = 0; matrix.firstColumn() + head < row.width(); head++) {
      String cell = row.cell(matrix.firstColumn() + head);
      double entry = NamedMatrix.entry(cell);
      if (Double.isNaN(entry)) {
        throw Malformed.at(
            row.line(), Malformed.quote(cell) + " is no entry of an adjacency matrix.");
      }
      upperHalfWritten |= head > tail && !cell.isEmpty();
      lowerHalfWritten |= head < tail && !cell.isEmpty();
      if (entry != 0) {
        builder.link(tail, head, row.line());
      }
      if (entry != 0 && entry != 1) {
        builder.warnings.add(
            "An entry other than 1 is taken for a weight, and is one link",
            () -> Malformed.quote(cell) + " on line " + row.line());
      }
    }
  }
}
