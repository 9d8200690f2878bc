package dev.reweave.format.table;

import dev.reweave.format.table.Rows.Row;
import dev.reweave.format.text.Cells;
import java.util.Arrays;
import java.util.Set;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;

/** Recognises a matrix whose rows and columns do not bear the same names. */
final class BareMatrix {
  /** No list of links has this many columns of nothing but numbers. */
  private static final int WIDE = 32;

  private static final int LEAST_SIZE = 3;

  private BareMatrix() {}

  static void refuse(TableLayout layout) {
    Row header = layout.header();
    TableSample body = layout.body();
    if (body.size() == 0 || (header != null && Columns.namedIn(header) != null)) {
      return;
    }
    Row first = body.row(0);
    Row top = layout.sample().row(0);
    boolean labelled =
        top.cell(0).isEmpty()
            && top.width() > 2
            && (layout.isPlain() || Cells.isWord(first.cell(0)))
            && body.where(row -> hasEntriesUnder(top, row)).size() > 1;
    if (labelled
        || isMatrix(body, 0)
        || isMatrix(beforeLastNames(body), 0)
        || (body.isDistinct(0) && isMatrix(body, 1))
        || (Set.copyOf(first.cells()).size() == first.width() && isMatrix(body.below(first), 0))) {
      throw layout.doubt(
          first,
          "this seems to be a matrix, but not with the same names on its rows and columns. Put the"
              + " names above and before an adjacency matrix, or write one link a row");
    }
  }

  /** The rows that start with a number and end in a word, without that word. */
  private static TableSample beforeLastNames(TableSample rows) {
    return new TableSample(
        rows.separator(),
        rows.rows().stream()
            .filter(row -> !Cells.isWord(row.cell(0)) && Cells.isWord(row.cell(row.width() - 1)))
            .map(row -> new Row(row.line(), row.cells().subList(0, row.width() - 1), false))
            .toList(),
        rows.complete());
  }

  private static boolean hasEntriesUnder(Row names, Row row) {
    return row.width() == names.width() && row.cells().stream().skip(1).noneMatch(Cells::isWord);
  }

  private static boolean isMatrix(TableSample rows, int firstColumn) {
    double[][] entries = entries(rows, firstColumn);
    if (entries.length == 0 || entries[0].length < LEAST_SIZE) {
      return false;
    }
    int width = entries[0].length;
    if (!rows.complete() && width >= WIDE && entries.length <= width) {
      return true;
    }
    if (entries.length < LEAST_SIZE) {
      return false;
    }
    // As links, these rows would join only the nodes 0 and 1, and some a node to itself.
    boolean binary =
        all(entries, value -> value == 0 || value == 1)
            && Arrays.stream(entries).anyMatch(row -> row[0] == row[1]);
    if (entries.length != width) {
      return binary;
    }
    boolean emptyDiagonal = IntStream.range(0, width).allMatch(at -> entries[at][at] == 0);
    return binary || emptyDiagonal || (width > LEAST_SIZE && isSymmetric(entries));
  }

  /** The numbers from a column on, or none unless the rows are equally wide and all numbers. */
  private static double[][] entries(TableSample rows, int firstColumn) {
    if (!rows.all(row -> row.width() == rows.row(0).width())) {
      return new double[0][];
    }
    double[][] entries =
        rows.rows().stream()
            .map(
                row -> row.cells().stream().skip(firstColumn).mapToDouble(Cells::decimal).toArray())
            .toArray(double[][]::new);
    return all(entries, value -> !Double.isNaN(value)) ? entries : new double[0][];
  }

  private static boolean all(double[][] entries, DoublePredicate test) {
    return Arrays.stream(entries).flatMapToDouble(Arrays::stream).allMatch(test);
  }

  private static boolean isSymmetric(double[][] entries) {
    return IntStream.range(0, entries.length)
        .allMatch(
            row ->
                IntStream.range(0, row)
                    .allMatch(column -> entries[row][column] == entries[column][row]));
  }
}
