package dev.reweave.format.table;

import dev.reweave.format.table.Rows.Row;

/** Recognises Python's tuples, such as the nodes of a networkx grid, which the separator cuts. */
final class Tuples {
  private Tuples() {}

  static void refuse(TableLayout layout) {
    TableSample body = layout.body();
    if (layout.isPlain() && body.size() > 0 && body.all(Tuples::startsWithCutTuple)) {
      throw layout.doubt(
          body.row(0),
          "the rows hold tuples, such as (0, 1), which their separator cuts apart. Put each name in"
              + " double quotes");
    }
  }

  private static boolean startsWithCutTuple(Row row) {
    return !row.startsQuoted()
        && row.cell(0).startsWith("(")
        && !row.cell(0).contains(")")
        && row.cells().stream().anyMatch(cell -> cell.contains(")"));
  }
}
