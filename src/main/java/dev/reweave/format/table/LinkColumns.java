package dev.reweave.format.table;

import dev.reweave.format.text.Cells;
import java.util.Set;

/** Recognises a table whose links are not in the first two columns, where no header says so. */
final class LinkColumns {
  private static final int LEAST_ROWS = 3;

  /** Comparing all pairs of more columns would take too long. */
  private static final int MOST_COLUMNS = 32;

  private LinkColumns() {}

  static void refuse(TableLayout layout) {
    TableSample body = layout.body();
    if (!layout.isPlain() || body.size() < LEAST_ROWS || body.shareValue(0, 1)) {
      return;
    }
    int width = Math.min(layout.width(), MOST_COLUMNS);
    for (int source = 0; source < width; source++) {
      for (int target = Math.max(2, source + 1); target < width; target++) {
        if (holdLinks(body, source, target)) {
          throw layout.doubt(
              body.row(0),
              "the columns %d and %d look more like links than the first two. To read those, pass sourceColumn=%1$d and targetColumn=%2$d"
                  .formatted(source + 1, target + 1));
        }
      }
    }
    if (joinNothing(layout, body)) {
      throw layout.doubt(
          body.row(0),
          "the first two columns do not look like links, since they join no three nodes. Name the"
              + " right ones with sourceColumn and targetColumn");
    }
  }

  /** Most values of one column recur in the other, and never in the same row. */
  static boolean holdLinks(TableSample rows, int source, int target) {
    Set<String> sources = rows.values(source);
    Set<String> targets = rows.values(target);
    long shared = sources.stream().filter(targets::contains).count();
    return shared > 0
        && 2 * shared >= Math.min(sources.size(), targets.size())
        && rows.all(
            row ->
                isName(row.cell(source))
                    && isName(row.cell(target))
                    && !row.cell(source).equals(row.cell(target)));
  }

  private static boolean isName(String cell) {
    return !cell.isEmpty() && (Cells.isWord(cell) || Cells.isWhole(cell));
  }

  /** Plain pairs of names may be just that. With more in a row, they more likely list nodes. */
  private static boolean joinNothing(TableLayout layout, TableSample body) {
    boolean moreWords =
        layout.width() > 2
            && body.all(row -> Cells.isWord(row.cell(2)) && !row.cell(2).startsWith("{"));

    boolean sentences =
        body.all(row -> row.cell(0).split(" ", 4).length > 3 && row.cell(1).contains(" "));
    boolean matching =
        body.complete()
            && body.isDistinct(1)
            && (moreWords || body.isNumeric(0) != body.isNumeric(1));
    return body.isDistinct(0) && (matching || (sentences && body.values(1).size() > 1));
  }
}
