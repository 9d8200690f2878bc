package dev.reweave.format.table;

import dev.reweave.format.text.Cells;
import dev.reweave.format.text.Malformed;
import dev.reweave.format.text.Row;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** A matrix with names. It is square, or one triangle that can be aligned in only one way. */
final class Matrix implements Layout {
  /** A header with more cells may leave the sample no row to judge by. */
  private static final int WIDE = 1000;

  private static final Pattern TOTAL =
      Pattern.compile("(?i)(grand )?totals?|sum|summe|gesamt|average|mean");

  private final int headerLine;
  private final boolean hasCorner;
  private final boolean namesRows;
  private final boolean byBlanks;
  private final Map<String, Integer> columns = new LinkedHashMap<>();
  private final Set<String> rowsRead = new HashSet<>();
  private List<String> names = List.of();
  private int firstCount = -1;
  private boolean upperWritten;
  private boolean lowerWritten;

  private Matrix(Row header, boolean hasCorner, boolean namesRows, boolean byBlanks) {
    headerLine = header.line();
    this.hasCorner = hasCorner;
    this.namesRows = namesRows;
    this.byBlanks = byBlanks;
  }

  static Optional<Matrix> of(Sample sample, Content content) {
    for (Row header : sample.top()) {
      Sample body = sample.below(header);
      int widest = body.rows().stream().mapToInt(Row::width).max().orElse(0);
      boolean corner =
          header.cell(0).isEmpty()
              || (widest <= header.width() && !body.values(0).contains(header.cell(0)));
      List<String> names = header.cells().subList(corner ? 1 : 0, header.width());
      if (names.size() > 1
          && !names.contains("")
          && (header.cell(0).isEmpty() || Cells.isWord(header.cell(0)))) {
        if ((names.size() > WIDE && !sample.complete())
            || startWithNames(body, names, header.cell(0).isEmpty(), content)) {
          return Optional.of(new Matrix(header, corner, true, sample.isByBlanks()));
        }
        if (followColumns(body, header, content)) {
          return Optional.of(new Matrix(header, false, false, sample.isByBlanks()));
        }
      }
    }
    return Optional.empty();
  }

  /**
   * A triangle without its diagonal has one row that is no column. A spoilt value is left for the
   * reader to point out.
   */
  private static boolean startWithNames(
      Sample body, List<String> names, boolean emptyCorner, Content content) {
    Set<String> distinct = Set.copyOf(names);
    int known = body.where(row -> distinct.contains(row.cell(0))).size();
    Sample valued =
        body.where(
            row ->
                IntStream.range(1, row.width())
                    .allMatch(
                        at ->
                            content.isValue(row.cell(at))
                                || (at <= names.size() && names.get(at - 1).equals(row.cell(0)))));
    // Numbers as names could be the row numbers of a few links.
    boolean mayBeLinks =
        names.size() < 5
            && names.stream().allMatch(Cells::isWhole)
            && (known < body.size()
                || valued.size() < body.size()
                || body.any(row -> Cells.decimal(row.cell(1 + names.indexOf(row.cell(0)))) > 0));
    boolean mostlyValues =
        valued.size() == body.size()
            ? valued.any(row -> row.width() > 1)
            : names.size() > 2 ? 2 * valued.size() > body.size() : emptyCorner;
    return known >= Math.max(body.size() - 1, emptyCorner || !body.complete() ? 1 : 2)
        && body.isDistinct(0)
        && mostlyValues
        && !mayBeLinks;
  }

  /** Without names of their own, rows must show the diagonal by its zeros. */
  private static boolean followColumns(Sample body, Row header, Content content) {
    return header.width() > 2
        && header.cells().stream().allMatch(Cells::isWord)
        && HeaderWords.endsIn(header).stream().noneMatch(HeaderWords.Ends::stated)
        && (body.complete() ? body.size() == header.width() : body.size() <= header.width())
        && body.all(
            row ->
                row.written() == header.written()
                    && row.cells().stream().allMatch(content::isValue))
        && IntStream.range(0, body.size()).allMatch(at -> isEmpty(body.row(at).cell(at)));
  }

  private static boolean isEmpty(String cell) {
    return !(Cells.decimal(cell.replaceFirst("\\s*ms$", "")) > 0);
  }

  @Override
  public int firstLine() {
    return headerLine;
  }

  /** Whether the matrix has values on both sides of its diagonal, and so can give a direction. */
  boolean isSquare() {
    return upperWritten && lowerWritten;
  }

  @Override
  public void read(Row row, Table.Pairs into) {
    if (row.line() == headerLine) {
      readHeader(row, into);
      return;
    }
    String name =
        namesRows ? row.cell(0) : rowsRead.size() < names.size() ? names.get(rowsRead.size()) : "";
    int first = namesRows ? 1 : 0;
    int own = columns.getOrDefault(name, -1);
    boolean secondStranger =
        own < 0 && rowsRead.stream().anyMatch(other -> !columns.containsKey(other));
    if (name.isEmpty()
        || secondStranger
        || !rowsRead.add(name)
        || row.width() - first > names.size()) {
      throw Malformed.at(
          row.line(),
          "the row "
              + row.quoted()
              + " does not fit the matrix's "
              + names.size()
              + " columns. Give it the same names on its rows and columns, and with decimal commas"
              + " separate the cells by ';'.");
    }
    int shift = firstColumnOf(row, row.written() - first, own);
    for (int at = 0; first + at < row.width(); at++) {
      int column = shift + at;
      String cell = row.cell(first + at);
      if (column != own && !cell.isEmpty()) {
        upperWritten |= own < 0 ? rowsRead.size() == 1 : column > own;
        lowerWritten |= own < 0 ? rowsRead.size() > 1 : column < own;
        into.pair(name, names.get(column), cell, row);
      }
    }
  }

  private void readHeader(Row header, Table.Pairs into) {
    names = header.cells().subList(hasCorner ? 1 : 0, header.width());
    into.heading(hasCorner ? header.cell(0) : "");
    for (String name : names) {
      if (columns.put(name, columns.size()) != null) {
        throw Malformed.at(
            header.line(), "two columns have the name " + Malformed.quote(name) + ".");
      }
      if (TOTAL.matcher(name).matches() && columns.size() == names.size()) {
        throw Malformed.at(
            header.line(),
            "the last column, "
                + Malformed.quote(name)
                + ", seems to hold totals. Delete it with its row; if it is a node, write one pair"
                + " a row.");
      }
      into.name(name, header.line());
    }
  }

  /**
   * The rows of a lower triangle start short, and those of an upper one long. Only blanks hide
   * where the latter begin.
   */
  private int firstColumnOf(Row row, int count, int own) {
    firstCount = firstCount < 0 ? count : firstCount;
    if (count >= names.size()) {
      return 0;
    }
    int first = namesRows ? 1 : 0;
    boolean lower =
        firstCount <= 1 && (count == own || (count == own + 1 && isEmpty(row.cell(first + own))));
    boolean padded =
        !byBlanks
            && firstCount < names.size()
            && own >= 0
            && count > own
            && isEmpty(row.cell(first + own));
    if (lower || padded || (count == 0 && own == names.size() - 1 && !lowerWritten)) {
      return 0;
    }
    int shift = names.size() - count;
    if (byBlanks
        && !lowerWritten
        && firstCount >= names.size() - 1
        && (shift == own + 1 || (shift == own && isEmpty(row.cell(first))))) {
      return shift;
    }
    throw Malformed.at(
        row.line(),
        "the row has too few values to tell their columns. Give it one for each, with - for one"
            + " that is unknown.");
  }

  @Override
  public void finish(Table.Pairs into, boolean mayBeCut) {
    List<String> missing = names.stream().filter(name -> !rowsRead.contains(name)).toList();
    if (missing.size() > (isSquare() ? 0 : 1) || (isSquare() && rowsRead.size() > names.size())) {
      throw Malformed.at(
          headerLine,
          missing.isEmpty()
              ? "the matrix has a row "
                  + Malformed.quote(
                      rowsRead.stream()
                          .filter(name -> !columns.containsKey(name))
                          .findFirst()
                          .orElseThrow())
                  + " that is no column. Delete it, or give it one."
              : "the matrix has no row for "
                  + Malformed.quote(missing.get(0))
                  + ". Give it the same names on its rows and columns, or write one pair a row.");
    }
  }
}
