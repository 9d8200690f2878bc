package dev.reweave.format.table;

import dev.reweave.format.text.Cells;
import dev.reweave.format.text.Chars;
import dev.reweave.format.text.Row;
import dev.reweave.refusal.Refusal;
import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The rows at the start of a table, as one separator splits them. They alone decide its layout.
 *
 * @param complete whether the file ends with these rows
 */
record Sample(char separator, List<Row> rows, boolean complete) {
  static final int MOST_TITLES = 10;

  static Sample of(String preview, char separator) throws IOException {
    boolean complete = preview.length() < Chars.PREVIEW;
    Rows reader = Rows.of(new StringReader(preview), separator);
    List<Row> rows = new ArrayList<>();
    try {
      for (Row row = reader.next(comment -> {}); row != null; row = reader.next(comment -> {})) {
        rows.add(row);
      }
    } catch (Refusal wrongSeparatorOrCutInQuotes) {
      return new Sample(separator, rows, false);
    }
    return new Sample(
        separator, complete || rows.size() < 2 ? rows : rows.subList(0, rows.size() - 1), complete);
  }

  boolean isByBlanks() {
    return separator == Splitter.BLANKS;
  }

  int size() {
    return rows.size();
  }

  Row row(int index) {
    return rows.get(index);
  }

  /** The rows that may be a header, if those above them are titles. */
  List<Row> top() {
    return rows.subList(0, Math.min(size(), MOST_TITLES));
  }

  Sample below(Row row) {
    return where(other -> other.line() > row.line());
  }

  Sample where(Predicate<Row> kept) {
    return new Sample(separator, rows.stream().filter(kept).toList(), complete);
  }

  boolean all(Predicate<Row> test) {
    return rows.stream().allMatch(test);
  }

  boolean any(Predicate<Row> test) {
    return rows.stream().anyMatch(test);
  }

  /** The different values of some columns, without the empty one. */
  Set<String> values(int... columns) {
    return rows.stream()
        .flatMap(row -> Arrays.stream(columns).mapToObj(row::cell))
        .filter(cell -> !cell.isEmpty())
        .collect(Collectors.toSet());
  }

  /** Whether any two rows have a name in common in these columns, as the links of a network do. */
  boolean meet(int source, int target) {
    return values(source, target).size() < 2 * size();
  }

  /** Two columns of nodes nearly always share a name, and other columns seldom do. */
  boolean share(int column, int other) {
    return !Collections.disjoint(values(column), values(other));
  }

  boolean isWhole(int column) {
    return all(row -> Cells.isWhole(row.cell(column)));
  }

  boolean isDistinct(int column) {
    return values(column).size() == size();
  }

  boolean isNumbered() {
    return isWhole(0)
        && IntStream.range(1, size())
            .allMatch(at -> Cells.whole(row(at).cell(0)) > Cells.whole(row(at - 1).cell(0)));
  }

  /**
   * Of the rows that have more than one cell. The later rows decide a tie, since titles come first.
   */
  int usualWidth() {
    Map<Integer, Integer> counts = new HashMap<>();
    int usual = 2;
    for (Row row : rows) {
      if (row.width() > 1
          && counts.merge(row.width(), 1, Integer::sum) >= counts.getOrDefault(usual, 0)) {
        usual = row.width();
      }
    }
    return usual;
  }
}
