package dev.reweave.format.table;

import dev.reweave.format.text.Row;

/** Where a table has its pairs. It holds every row to what the first ones have shown. */
sealed interface Layout permits Columns, Matrix {
  /** The rows above this line are titles. */
  int firstLine();

  void read(Row row, Table.Pairs into);

  /** Unless the text is known to end with a line end, it may be cut short. */
  void finish(Table.Pairs into, boolean mayBeCut);
}
