package dev.reweave.format.table;

import dev.reweave.format.text.Cells;
import dev.reweave.format.text.Row;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Follows rows without a header to their end, since only that shows whether the first counts the
 * others or heads them.
 */
final class FirstRow {
  /** From here on, a number does not equal the count of the rows by chance. */
  private static final int MANY_ROWS = 10;

  private final Row row;
  private final Set<String> looks = new HashSet<>();
  private int below;
  private int highest;
  private boolean recurs;

  FirstRow(Row row) {
    this.row = row;
  }

  void see(String source, String target) {
    below++;
    highest = Math.max(highest, Math.max(Cells.whole(source), Cells.whole(target)));
    for (String name : recurs ? List.<String>of() : List.of(source, target)) {
      recurs |= name.equals(row.cell(0)) || name.equals(row.cell(1));
      looks.add(lookOf(name));
    }
  }

  /** The count of nodes is that of all rows. */
  void refuseDoubtful(int nodeCount, char separator) {
    int one = Cells.whole(row.cell(0));
    int other = Cells.whole(row.cell(1));
    boolean counts =
        below > 1
            && (row.width() == 3
                ? one == other && Cells.whole(row.cell(2)) == below
                : (other > 1 && (other == below || 2L * other == below) && fits(one, nodeCount))
                    || (one == below && (below >= MANY_ROWS || !recurs) && fits(other, nodeCount)));
    if (counts && one > 0) {
      throw Doubts.of(row, "this line seems to count the nodes and links. Delete it", separator);
    }
    boolean unlike = !looks.contains(lookOf(row.cell(0))) && !looks.contains(lookOf(row.cell(1)));
    boolean othersMeet = nodeCount < 2 * (below + 1);
    if (!recurs
        && below > 1
        && row.width() == 2
        && Cells.isWord(row.cell(0))
        && (unlike
            || (othersMeet
                && row.cell(0).length() > 1
                && row.cell(0).chars().noneMatch(Character::isDigit)))) {
      throw Doubts.of(
          row,
          row.quoted()
              + " could be a header or a link. If it is a header, call its columns source and"
              + " target",
          separator);
    }
  }

  /**
   * The row's own two numbers may have counted as nodes. Nodes without links leave gaps, but many
   * gaps need other evidence.
   */
  private boolean fits(int count, int nodeCount) {
    return count > 1
        && count >= nodeCount - 2
        && highest <= count
        && (below >= MANY_ROWS || 2L * nodeCount > count);
  }

  private static String lookOf(String name) {
    return (Character.isUpperCase(name.charAt(0)) ? "A" : "a")
        + (name.chars().anyMatch(Character::isDigit) ? "0" : "");
  }
}
