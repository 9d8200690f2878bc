package dev.reweave.format.table;

import dev.reweave.format.table.Rows.Row;
import dev.reweave.format.text.Cells;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the column of row numbers that pandas and R write in front of a table. */
final class RowNumbers {
  /** Fewer rows count up by chance too often. */
  private static final int ROWS_FOR_DOUBT = 4;

  private static final Pattern INDEX_NAME =
      Pattern.compile("(?i)(#|index|idx|row|no\\.?|nr\\.?|unnamed: 0)?");

  private RowNumbers() {}

  /** The layout if this row is a header over row numbers and then links, or null. */
  static @Nullable TableLayout under(Row header, TableSample sample) {
    TableSample body = sample.below(header);
    if (body.size() == 0 || header.width() < 2 || body.all(row -> row.cell(0).isEmpty())) {
      return null;
    }
    return INDEX_NAME.matcher(header.cell(0)).matches()
        ? underIndexCell(header, sample, body)
        : underShortHeader(header, sample, body);
  }

  /** Whether the rows alone show it: numbers that are no nodes, before two columns that are. */
  static boolean lead(TableSample body) {
    return areRowNumbers(body)
        && areNames(body, 1)
        && areNames(body, 2)
        && body.shareValue(1, 2)
        && !body.shareValue(0, 1);
  }

  static void refuseDoubtful(TableLayout layout) {
    TableSample body = layout.body();
    if (!layout.isPlain() || body.size() < 2 || !areRowNumbers(body) || !countsUp(body)) {
      return;
    }
    Row top = layout.sample().row(0);
    boolean linksFollow = body.shareValue(1, 2) && !hasLoop(body, 1);
    boolean underShortHeader =
        top.line() < layout.firstLine() && knownColumns(top) != null && lacksFirstCell(top, body);
    boolean starFollows = areNames(body, 1) && areNames(body, 2) && body.isDistinct(2);
    if ((linksFollow && (underShortHeader || body.all(Row::startsQuoted)))
        || (body.size() >= ROWS_FOR_DOUBT
            && (starFollows
                || (linksFollow && hasLoop(body, 0))
                || (layout.separator() != Rows.BLANKS && LinkColumns.holdLinks(body, 1, 2))))) {
      throw layout.doubt(
          body.row(0),
          "the first column could hold row numbers or nodes. If it numbers the rows, delete it");
    }
  }

  private static @Nullable TableLayout underIndexCell(
      Row header, TableSample sample, TableSample body) {
    if (!header.cell(0).isEmpty() && (!areRowNumbers(body) || Cells.isNumber(header.cell(2)))) {
      return null;
    }
    Columns known = knownColumns(header);
    if (known != null) {
      return TableLayout.under(header, sample, known);
    }
    boolean isLink =
        Cells.isWord(header.cell(1))
            && (body.hasName(header.cell(1), 1, 2) || body.hasName(header.cell(2), 1, 2));
    boolean headsRows =
        header.width() > 2 && !header.cell(1).isEmpty() && !isLink && !startsTable(body);
    boolean namesRows =
        body.all(row -> row.cell(0).isEmpty() || Cells.isWhole(row.cell(0)))
            || (body.shareValue(1, 2) && areNames(body, 1));
    return headsRows && namesRows
        ? TableLayout.under(header, sample, Columns.FIRST_TWO.shifted())
        : null;
  }

  private static @Nullable TableLayout underShortHeader(
      Row header, TableSample sample, TableSample body) {
    if (!lacksFirstCell(header, body)) {
      return null;
    }
    Columns known = knownColumns(header);
    boolean quotedAsByR = header.startsQuoted() && body.all(Row::startsQuoted);
    boolean linksFit =
        (areNames(body, 1) && areNames(body, 2))
            || (countsUp(body) && hasLoop(body, 0) && !hasLoop(body, 1));
    boolean asByPandas =
        Headings.isPandasDefault(header)
            && (linksFit || (countsUp(body) && body.row(0).cell(0).equals("0")));
    if (!quotedAsByR && !asByPandas && !(linksFit && known != null)) {
      return null;
    }
    List<String> cells = Stream.concat(Stream.of(""), header.cells().stream()).toList();
    Columns columns = known == null ? Columns.FIRST_TWO : known;
    return TableLayout.under(new Row(header.line(), cells, false), sample, columns.shifted());
  }

  /** Below a title that a spreadsheet has indented, the table's own header is still to come. */
  private static boolean startsTable(TableSample body) {
    return body.top().stream()
        .anyMatch(row -> Columns.namedIn(row) != null && !Cells.isWhole(row.cell(0)));
  }

  private static @Nullable Columns knownColumns(Row header) {
    Columns named = Columns.namedIn(header);
    return named == null ? Columns.pairedIn(header) : named;
  }

  /** R's write.table gives the row numbers no cell in the header. */
  private static boolean lacksFirstCell(Row header, TableSample body) {
    return body.usualWidth() == header.width() + 1 && areRowNumbers(body);
  }

  private static boolean areRowNumbers(TableSample body) {
    return body.all(row -> row.width() > 2 && Cells.isWhole(row.cell(0))) && body.isDistinct(0);
  }

  private static boolean areNames(TableSample body, int column) {
    return body.any(row -> Cells.isWord(row.cell(column)));
  }

  private static boolean countsUp(TableSample body) {
    int first = Cells.whole(body.row(0).cell(0));
    return first <= 1
        && IntStream.range(0, body.size())
            .allMatch(at -> Cells.whole(body.row(at).cell(0)) == first + at);
  }

  /** Whether a row would be a self-loop, if its link began at this column. */
  private static boolean hasLoop(TableSample body, int column) {
    return body.any(row -> row.cell(column).equals(row.cell(column + 1)));
  }
}
