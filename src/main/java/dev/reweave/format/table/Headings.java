package dev.reweave.format.table;

import dev.reweave.format.table.Rows.Row;
import dev.reweave.format.text.Cells;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Finds the titles, and the header of unknown words, above a table whose first columns are links.
 */
final class Headings {
  /** Where all names have such a trait, two words that lack it hardly are names. */
  private static final List<Predicate<String>> TRAITS =
      List.of(
          name -> name.chars().anyMatch(Character::isDigit),
          name -> Character.isLowerCase(name.charAt(0)),
          name -> name.length() > 1,
          name -> name.indexOf(' ') < 0);

  private static final int ROWS_FOR_A_TRAIT = 2;

  private Headings() {}

  static int firstLineBelow(TableSample sample) {
    int width = sample.usualWidth();
    int first = 0;
    while (first < Math.min(TableSample.MAX_TITLE_ROWS, sample.size() - 1)
        && isHeading(sample.row(first), sample.below(sample.row(first)), width)) {
      first++;
    }
    return first == 0 ? 1 : sample.row(first).line();
  }

  static boolean sharesName(Row row, TableSample others) {
    return others.hasName(row.cell(0), 0, 1) || others.hasName(row.cell(1), 0, 1);
  }

  /** Whether a word such as host1 has the likes of host3 below it. */
  static boolean continuesBelow(String word, TableSample below, Columns columns) {
    String stem = word.substring(0, word.length() - 1);
    Predicate<String> sibling =
        name ->
            name.startsWith(stem)
                && Cells.isWord(name)
                && name.length() <= word.length() + (stem.isEmpty() ? 0 : 2);
    return below.any(
        row ->
            sibling.test(row.cell(columns.source())) || sibling.test(row.cell(columns.target())));
  }

  /**
   * Whether a first row that touches no other link also has words like a header, or unlike the
   * names.
   */
  static boolean couldBeHeader(Row row, TableSample below) {
    if (isPandasDefault(row) && below.separator() != Rows.BLANKS && below.shareValue(0, 1)) {
      return true;
    }
    Columns pair = Columns.pairedIn(row);
    if (pair != null
        && row.cell(0).length() > 1
        && !Cells.isNumber(row.cell(2))
        && below.shareValue(0, 1)) {
      return true;
    }
    if (below.size() < ROWS_FOR_A_TRAIT
        || Cells.isNumber(row.cell(0))
        || Cells.isNumber(row.cell(2))) {
      return false;
    }
    return TRAITS.stream()
        .anyMatch(
            trait ->
                !trait.test(row.cell(0))
                    && !trait.test(row.cell(1))
                    && below.values(0).stream().allMatch(trait)
                    && below.values(1).stream().allMatch(trait));
  }

  /**
   * A title or an unknown header: its words name no node further down, and it is unlike the rows
   * there.
   */
  private static boolean isHeading(Row row, TableSample below, int width) {
    if (sharesName(row, below)) {
      return false;
    }
    if (Cells.isNumber(row.cell(0))) {
      return isPandasDefault(row)
          && below.size() > 1
          && !below.any(later -> Cells.isNumber(later.cell(0)) && !later.cell(0).contains("."));
    }
    boolean prose =
        row.width() < 2
            || (row.width() != width
                && row.width() > 2
                && !Cells.isNumber(row.cell(2))
                && !row.cell(2).startsWith("{"));
    boolean wordsOverNumbers =
        below.size() > 1
            && IntStream.range(0, row.width())
                .anyMatch(column -> !Cells.isNumber(row.cell(column)) && below.isNumeric(column));
    boolean setOff =
        below.size() > 1
            && below.row(0).line() > row.line() + 1
            && below.row(1).line() == below.row(0).line() + 1;
    return prose || setOff || wordsOverNumbers || isPair(row, below);
  }

  /** Refuses pandas' header where nodes are numbers too, if the rows below show any sign of it. */
  static void refusePandasDefault(TableLayout layout) {
    TableSample body = layout.body();
    if (!layout.isPlain()
        || layout.separator() == Rows.BLANKS
        || body.size() < 3
        || !isPandasDefault(body.row(0))) {
      return;
    }
    TableSample below = body.below(body.row(0));
    List<List<String>> links =
        below.rows().stream().map(row -> List.of(row.cell(0), row.cell(1))).toList();
    boolean onlyRepeat =
        links.contains(List.of("0", "1")) && Set.copyOf(links).size() == links.size();
    boolean unlikeWeights = layout.width() > 2 && below.all(row -> !Cells.isWhole(row.cell(2)));
    if (onlyRepeat || unlikeWeights) {
      throw layout.doubt(
          body.row(0),
          body.row(0).quoted()
              + " could be the header that pandas writes, or a link. If it is a header, call its"
              + " columns source and target");
    }
  }

  /** Without names of its own, pandas heads its columns 0, 1 and so on. */
  static boolean isPandasDefault(Row row) {
    return row.width() > 1
        && IntStream.range(0, row.width())
            .allMatch(column -> Cells.whole(row.cell(column)) == column);
  }

  private static boolean isPair(Row row, TableSample below) {
    Columns pair = Columns.pairedIn(row);
    return pair != null
        && pair.areFirstTwo()
        && row.cell(0).length() > 1
        && !continuesBelow(row.cell(0), below, pair);
  }
}
