package dev.reweave.format.table;

import dev.reweave.format.building.TopologyBuilder;
import dev.reweave.format.table.Rows.Row;
import dev.reweave.format.text.Cells;
import java.util.List;

/** Recognises a first line that gives the numbers of nodes and links. */
public final class CountLine {
  /** From here on, a number does not equal the count of the rows by chance. */
  private static final int MANY_ROWS = 10;

  private CountLine() {}

  /** Whether either of a first row's names could be the number of links below it. */
  public static boolean couldCount(String one, String other, int rowsBelow) {
    return Cells.isWhole(one)
        && Cells.isWhole(other)
        && (countsRows(Cells.whole(other), rowsBelow) || Cells.whole(one) == rowsBelow);
  }

  /** Judges the first row of a table, all of which the builder holds as links. */
  static boolean counts(Row first, int rowsBelow, int usualWidth, TopologyBuilder builder) {
    if (rowsBelow < 2 || !first.cells().stream().allMatch(Cells::isWhole)) {
      return false;
    }
    int one = Cells.whole(first.cell(0));
    int other = Cells.whole(first.cell(1));
    if (first.width() > 2) {
      // The size line of a sparse matrix: rows, columns and entries.
      return first.width() == 3
          && one == other
          && Cells.whole(first.cell(2)) == rowsBelow
          && fitNodeCount(builder.endsAfter(0), one, true);
    }
    boolean narrow = usualWidth > 2;
    if (!narrow && !couldCount(first.cell(0), first.cell(1), rowsBelow)) {
      return false;
    }
    List<String> names = builder.endsAfter(first.cell(0).equals(first.cell(1)) ? 0 : 1);
    boolean striking = narrow || rowsBelow >= MANY_ROWS;
    boolean nodesFirst = countsRows(other, rowsBelow) || (narrow && !names.contains(first.cell(1)));
    boolean linksFirst = one == rowsBelow && (striking || !names.contains(first.cell(0)));
    return (nodesFirst && fitNodeCount(names, one, striking))
        || (linksFirst && fitNodeCount(names, other, striking));
  }

  /** A list may give each of its links from both ends. */
  private static boolean countsRows(int links, int rows) {
    return links > 1 && (links == rows || 2L * links == rows);
  }

  /** Nodes without links leave gaps, but many gaps need other evidence. */
  private static boolean fitNodeCount(List<String> names, int count, boolean manyGapsAllowed) {
    return names.size() == count
        || (names.size() < count
            && (manyGapsAllowed || 2L * names.size() > count)
            && (names.stream().noneMatch(Cells::isWhole)
                || names.stream()
                    .allMatch(name -> Cells.isWhole(name) && Cells.whole(name) <= count)));
  }
}
