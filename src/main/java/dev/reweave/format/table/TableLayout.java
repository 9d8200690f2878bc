package dev.reweave.format.table;

import dev.reweave.format.building.Malformed;
import dev.reweave.format.table.Rows.Row;
import dev.reweave.topology.Refusal;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * How a table is laid out, as far as its start shows.
 *
 * @param header the row that names the columns, if there is one
 * @param firstLine the first line that is neither title nor header
 * @param width the usual number of cells
 */
record TableLayout(
    TableSample sample, @Nullable Row header, int firstLine, int width, Columns columns) {
  static TableLayout under(Row header, TableSample sample, Columns columns) {
    return new TableLayout(sample, header, header.line() + 1, header.width(), columns);
  }

  /** The layout in which the first two columns are the link. */
  static TableLayout plain(TableSample sample) {
    return new TableLayout(
        sample, null, Headings.firstLineBelow(sample), sample.usualWidth(), Columns.FIRST_TWO);
  }

  /** The same, with the link one column further right. */
  TableLayout afterRowNumbers() {
    return new TableLayout(sample, header, firstLine, width, Columns.FIRST_TWO.shifted());
  }

  char separator() {
    return sample.separator();
  }

  /** The sampled rows that would be read as links. */
  TableSample body() {
    return sample.where(row -> row.line() >= firstLine);
  }

  /** Whether nothing in the file says that its links are where they would be read. */
  boolean isPlain() {
    return header == null && columns.source() == 0;
  }

  /** Refuses the file for what it seems to be, and names the option that reads it all the same. */
  Refusal doubt(Row row, String causeAndMend) {
    return Malformed.at(
        row.line(),
        causeAndMend + "; if each row starts with the two ends of a link, pass " + option() + ".");
  }

  String option() {
    return "format=" + sample.format().name().toLowerCase(Locale.ROOT);
  }
}
