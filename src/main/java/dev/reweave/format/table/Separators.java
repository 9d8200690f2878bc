package dev.reweave.format.table;

import dev.reweave.format.Format;
import dev.reweave.format.building.Malformed;
import dev.reweave.format.table.Rows.Row;
import dev.reweave.format.text.Cells;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Chooses the separator that splits a table best. */
final class Separators {
  private static final Pattern BEFORE_DECIMAL_COMMA =
      Pattern.compile("\\S++\\s++\\S++\\s++-?\\d++");
  private static final Pattern NUMBERS = Pattern.compile("\\d++ ++\\d++( [-+\\d. e]++)?");
  private static final Pattern LETTERS = Pattern.compile("\\p{L}++");

  private Separators() {}

  /** The candidates for a format, or for any. Of those that do equally well, the first wins. */
  static String of(@Nullable Format format) {
    if (format == null) {
      return "\t;,| ";
    }
    return format == Format.TSV ? "\t" : format == Format.EDGELIST ? " " : ";,|\t";
  }

  static TableLayout bestLayout(List<TableSample> samples, @Nullable Format given) {
    List<TableLayout> plain = new ArrayList<>();
    for (TableSample sample : samples) {
      TableLayout headed = Header.in(sample, given);
      if (headed != null) {
        return headed;
      }
      plain.add(TableLayout.plain(sample));
    }
    TableLayout best = Collections.max(plain, Comparator.comparingInt(Separators::linksFound));
    TableLayout last = plain.get(plain.size() - 1);
    if (last.separator() == Rows.BLANKS && isInsideNames(best, last)) {
      best = last;
    }
    return given == null && RowNumbers.lead(best.body()) ? best.afterRowNumbers() : best;
  }

  /** Refuses rows such as "hub,de oak,de", where no name recurs to show which way they split. */
  static void refuseDoubtful(TableLayout layout) {
    TableSample body = layout.body();
    if (layout.isPlain()
        && ",;|".indexOf(layout.separator()) >= 0
        && body.size() > 0
        && !body.shareValue(0, 1)
        && body.all(row -> splitsIntoLikeNames(row, layout.separator()))) {
      throw Malformed.at(
          body.row(0).line(),
          "the names could be parted by blanks or by '"
              + layout.separator()
              + "'. Pass format=edgelist for blanks, or else format=csv.");
    }
  }

  /** Split at blanks, names with the other separator inside them recur at both ends of links. */
  private static boolean isInsideNames(TableLayout other, TableLayout blanks) {
    TableSample rows = blanks.body();
    Set<String> targets = rows.values(1);
    return linksFound(blanks) >= linksFound(other)
        && rows.values(0).stream()
            .anyMatch(name -> name.indexOf(other.separator()) > 0 && targets.contains(name));
  }

  private static boolean splitsIntoLikeNames(Row row, char separator) {
    String[] names = String.join(String.valueOf(separator), row.cells()).split(" ", 3);
    return names.length > 1
        && names[0].indexOf(separator) > 0
        && shape(names[0]).equals(shape(names[1]));
  }

  private static String shape(String name) {
    return Cells.withoutDigits(LETTERS.matcher(name).replaceAll("a"));
  }

  private static int linksFound(TableLayout layout) {
    return layout.body().where(row -> isLink(row, layout.separator())).size();
  }

  private static boolean isLink(Row row, char separator) {
    String first = row.cell(0);
    String second = row.cell(1);
    if (first.isEmpty() || second.isEmpty()) {
      return false;
    }
    if (separator == Rows.BLANKS) {
      return !first.endsWith(",")
          && !first.endsWith(";")
          && !(second.length() == 1 && ",;|".contains(second));
    }
    // In "1 2 1", a tab and a time, blanks and tabs are one separator.
    if (separator == '\t' && NUMBERS.matcher(first).matches() && Cells.isNumber(second)) {
      return false;
    }
    // In "a b 1,5" and "a b {'x': 1, 'y': 2}", the comma separates no names.
    return separator != ','
        || first.indexOf(' ') <= 0
        || !(first.contains(" {")
            || (BEFORE_DECIMAL_COMMA.matcher(first).matches() && Cells.isNumber(second)));
  }
}
