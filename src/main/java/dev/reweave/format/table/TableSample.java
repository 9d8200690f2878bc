package dev.reweave.format.table;

import dev.reweave.format.Format;
import dev.reweave.format.building.Warnings;
import dev.reweave.format.table.Rows.Row;
import dev.reweave.format.text.Cells;
import dev.reweave.format.text.Chars;
import dev.reweave.topology.Refusal;
import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * The rows at the start of a table, as one separator splits them.
 *
 * @param complete whether the file ends with these rows
 */
record TableSample(char separator, List<Row> rows, boolean complete) {
  static final int MAX_TITLE_ROWS = 10;

  static TableSample of(String preview, char separator) throws IOException {
    boolean complete = preview.length() < Chars.PREVIEW;
    int end =
        complete
            ? preview.length()
            : 1 + Math.max(preview.lastIndexOf('\n'), preview.lastIndexOf('\r'));
    Rows reader = new Rows(new StringReader(preview.substring(0, end)), separator, new Warnings());
    List<Row> rows = new ArrayList<>();
    try {
      for (Row row = reader.next(); row != null; row = reader.next()) {
        rows.add(row);
      }
    } catch (Refusal wrongSeparator) {
      return new TableSample(separator, rows, false);
    }
    return new TableSample(separator, rows, complete);
  }

  Format format() {
    return separator == Rows.BLANKS ? Format.EDGELIST : separator == '\t' ? Format.TSV : Format.CSV;
  }

  int size() {
    return rows.size();
  }

  Row row(int index) {
    return rows.get(index);
  }

  /** The rows that may be a header, if those above them are titles. */
  List<Row> top() {
    return rows.subList(0, Math.min(size(), MAX_TITLE_ROWS));
  }

  TableSample below(Row row) {
    return where(other -> other.line() > row.line());
  }

  TableSample where(Predicate<Row> kept) {
    return new TableSample(separator, rows.stream().filter(kept).toList(), complete);
  }

  boolean all(Predicate<Row> test) {
    return rows.stream().allMatch(test);
  }

  boolean any(Predicate<Row> test) {
    return rows.stream().anyMatch(test);
  }

  /** The different values of a column, without the empty one. */
  Set<String> values(int column) {
    return rows.stream()
        .map(row -> row.cell(column))
        .filter(cell -> !cell.isEmpty())
        .collect(Collectors.toSet());
  }

  boolean hasName(String name, int source, int target) {
    return !name.isEmpty()
        && any(row -> row.cell(source).equals(name) || row.cell(target).equals(name));
  }

  /** Two columns of nodes nearly always share a name, and other columns seldom do. */
  boolean shareValue(int column, int other) {
    return !Collections.disjoint(values(column), values(other));
  }

  boolean isNumeric(int column) {
    return all(row -> Cells.isNumber(row.cell(column)));
  }

  boolean isDistinct(int column) {
    return values(column).size() == size();
  }

  int usualWidth() {
    return rows.stream()
        .collect(Collectors.groupingBy(Row::width, TreeMap::new, Collectors.counting()))
        .entrySet()
        .stream()
        .filter(width -> width.getKey() > 1)
        .max(Map.Entry.comparingByValue())
        .map(Map.Entry::getKey)
        .orElse(2);
  }
}
