package dev.reweave.format.table;

import dev.reweave.format.text.Cells;
import dev.reweave.format.text.Malformed;
import dev.reweave.format.text.Row;
import dev.reweave.refusal.Refusal;
import java.util.Collections;
import java.util.Locale;
import java.util.Set;
import java.util.stream.IntStream;

/** Rows without a header that fit their layout, and may still mean something else. */
record Doubts(Sample body, Columns layout) {
  /** No list of links has this many columns of numbers. */
  private static final int WIDE = 32;

  void refuse() {
    if (body.size() < 2 || layout.source > 0 || body.any(row -> layout.faultOf(row) != null)) {
      return;
    }
    Row first = body.row(0);
    if (isSquare(first.width())) {
      throw of(
          first,
          "these numbers could be a matrix. If so, put the names above and before it",
          body.separator());
    }
    if (first.width() > 2 && hasNodesInThirdColumn()) {
      throw of(
          first,
          "the third column seems to hold nodes too, as after row numbers or in an adjacency list."
              + " Name the right columns with sourceColumn and targetColumn",
          body.separator());
    }
    if (changesKind() || body.all(row -> Cells.decimal(row.cell(1)) % 1 > 0)) {
      throw of(
          first,
          "some rows seem to describe nodes, and not links. Keep only the table of links",
          body.separator());
    }
    if (!body.isByBlanks() && isAsByPandas(first, body.below(first))) {
      throw of(
          first,
          first.quoted()
              + " could be the header that pandas writes, or a link. If it is a header, call its"
              + " columns source and target",
          body.separator());
    }
  }

  static Refusal of(Row row, String causeAndMend, char separator) {
    return Malformed.at(
        row.line(),
        causeAndMend
            + "; if each row starts with the two ends of a link, pass format="
            + Table.formatOf(separator).name().toLowerCase(Locale.ROOT)
            + ".");
  }

  /**
   * With names before or above it, a matrix is one row or column off, and its diagonal ends in 0.
   */
  private boolean isSquare(int width) {
    Row last = body.row(body.size() - 1);
    return width > 2
        && body.size() > 2
        && body.all(row -> !Cells.isWord(row.cell(1)))
        && (width >= WIDE
            || body.size() == width
            || (Math.abs(body.size() - width) == 1
                && Cells.decimal(
                        last.cell(
                            Math.min(body.size(), width - 1)
                                - (Cells.isWord(last.cell(width - 1)) ? 1 : 0)))
                    == 0));
  }

  private boolean hasNodesInThirdColumn() {
    if (!body.isWhole(2)) {
      return false;
    }
    if (body.isWhole(0) != body.isWhole(1)) {
      return !body.share(0, 1)
          && (body.share(body.isWhole(0) ? 0 : 1, 2) || body.values(0, 1).size() == 2);
    }
    Set<String> third = body.values(2);
    Set<String> names = body.share(0, 1) ? body.values(0, 1) : body.values(1);
    return (body.share(0, 1) ? body.size() > 3 && body.isNumbered() : body.isDistinct(0))
        && 2 * third.size() >= body.size()
        && 2 * third.stream().filter(names::contains).count() >= third.size();
  }

  /** Numbers with their names, above or below the links between those numbers. */
  private boolean changesKind() {
    return body.isWhole(0)
        && body.where(row -> Cells.isWord(row.cell(1))).size() > 1
        && body.where(row -> Cells.isWord(row.cell(1))).isDistinct(0)
        && IntStream.range(1, body.size())
                .filter(
                    at ->
                        Cells.isWord(body.row(at).cell(1))
                            != Cells.isWord(body.row(at - 1).cell(1)))
                .count()
            == 1;
  }

  private static boolean isAsByPandas(Row first, Sample below) {
    return IntStream.range(0, first.width())
            .allMatch(column -> Cells.whole(first.cell(column)) == column)
        && ((first.width() > 2 && !below.isWhole(2))
            || below.any(row -> row.cells().equals(first.cells()))
            || (below.meet(0, 1) && Collections.disjoint(below.values(0, 1), first.cells())));
  }
}
