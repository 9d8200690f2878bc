package dev.reweave.format.table;

import dev.reweave.format.table.Rows.Row;
import dev.reweave.format.text.Cells;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An adjacency matrix with the names of its nodes above it.
 *
 * @param namesRows whether each row starts with its name; otherwise rows follow the columns' order
 */
record NamedMatrix(int headerLine, List<String> names, boolean namesRows) {
  /** With fewer nodes, only an empty corner tells a matrix from a few weighted links. */
  private static final int LEAST_SIZE = 3;

  static @Nullable NamedMatrix in(TableSample sample) {
    for (Row header : sample.top()) {
      TableSample body = sample.below(header);
      List<String> cells = header.cells();
      boolean emptyCorner = header.cell(0).isEmpty();
      NamedMatrix cornered = new NamedMatrix(header.line(), cells.subList(1, cells.size()), true);
      if (!Cells.isNumber(header.cell(0))
          && cells.size() > (emptyCorner ? 2 : LEAST_SIZE)
          && cornered.fits(body, emptyCorner)) {
        return cornered;
      }
      if (emptyCorner || cells.size() < LEAST_SIZE) {
        continue;
      }
      NamedMatrix cornerless = new NamedMatrix(header.line(), cells, true);
      if (body.all(row -> row.width() > cells.size()) && cornerless.fits(body, false)) {
        return cornerless;
      }
      NamedMatrix headedOnly = new NamedMatrix(header.line(), cells, false);
      if (cells.stream().allMatch(Cells::isWord)
          && Columns.namedIn(header) == null
          && headedOnly.fits(body, false)) {
        return headedOnly;
      }
    }
    return null;
  }

  /** The value of a cell, in which 0 is no link, or NaN if it has no place in a matrix. */
  static double entry(String cell) {
    double value = Cells.decimal(cell);
    if (!Double.isNaN(value)) {
      return value;
    }
    return switch (cell.toLowerCase(Locale.ROOT)) {
      case "", "-", ".", "na", "nan", "inf", "false", "no" -> 0;
      case "x", "true", "yes" -> 1;
      default -> Double.NaN;
    };
  }

  int firstColumn() {
    return namesRows ? 1 : 0;
  }

  private boolean fits(TableSample body, boolean emptyCorner) {
    Set<String> distinct = Set.copyOf(names);
    if (distinct.size() < names.size() || distinct.contains("") || !hasShape(body)) {
      return false;
    }
    boolean allRows = !body.complete() || body.size() == names.size();
    if (!namesRows) {
      return allRows && hasEmptyDiagonal(body);
    }
    if (!body.isDistinct(0) || !distinct.containsAll(body.values(0))) {
      return false;
    }
    // Numbers as names could be the row numbers of a few links.
    if (names.stream().allMatch(Cells::isWhole)) {
      return allRows && (names.size() > LEAST_SIZE + 1 || hasEmptyDiagonal(body));
    }
    return allRows || emptyCorner;
  }

  private boolean hasShape(TableSample body) {
    int width = firstColumn() + names.size();
    // Blanks cannot mark an empty cell, so a short row could be either half of the matrix.
    boolean mayBeShort = namesRows && body.separator() != Rows.BLANKS;
    return body.size() <= names.size()
        && body.any(row -> row.width() > 1)
        && body.all(row -> mayBeShort ? row.width() <= width : row.width() == width)
        && holdsEntries(body);
  }

  /** Where the rows bear the columns' names, a spoilt one is left for the reader to point out. */
  private boolean holdsEntries(TableSample body) {
    int spoilt =
        body.where(
                row ->
                    row.cells().stream()
                        .skip(firstColumn())
                        .anyMatch(cell -> Double.isNaN(entry(cell))))
            .size();
    return spoilt == 0 || (namesRows && 2 * spoilt < body.size());
  }

  private boolean hasEmptyDiagonal(TableSample body) {
    return IntStream.range(0, body.size())
        .allMatch(
            at ->
                entry(
                        body.row(at)
                            .cell(
                                firstColumn()
                                    + (namesRows ? names.indexOf(body.row(at).cell(0)) : at)))
                    == 0);
  }
}
