package dev.reweave.format.table;

import dev.reweave.format.Format;
import dev.reweave.format.building.Malformed;
import dev.reweave.format.table.Rows.Row;
import dev.reweave.format.text.Cells;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the row that names a table's columns, and tells it from a link with names like those. */
final class Header {
  private static final Set<String> USUAL_ENDS = Set.of("source target", "from to", "src dst");

  private Header() {}

  /** The layout under the table's header, or null if it has none that says where the links are. */
  static @Nullable TableLayout in(TableSample sample, @Nullable Format given) {
    for (Row row : sample.top()) {
      TableLayout numbered = RowNumbers.under(row, sample);
      if (numbered != null) {
        return numbered;
      }
      // Split at blanks, a title such as "Links from A to B" would pass for a header.
      if (sample.separator() == Rows.BLANKS && row.width() != sample.usualWidth()) {
        continue;
      }
      Columns named = Columns.namedIn(row);
      if (named != null) {
        TableLayout layout = TableLayout.under(row, sample, named);
        if (!isLink(row, layout) && !(given == Format.EDGELIST && isDoubtful(row, layout))) {
          return layout;
        }
      } else {
        Columns paired = Columns.pairedIn(row);
        if (paired != null
            && (!paired.areFirstTwo() || paired.hasPorts())
            && isPairedHeader(row, paired, sample)) {
          return TableLayout.under(row, sample, paired);
        }
      }
    }
    return null;
  }

  static void refuseDoubtful(TableLayout layout) {
    Row header = layout.header();
    if (header != null && isDoubtful(header, layout)) {
      throw Malformed.at(
          header.line(),
          header.quoted()
              + " could be a header or a link, since its words name nodes further down. "
              + (layout.separator() == Rows.BLANKS || layout.separator() == '\t'
                  ? "If it is a header, delete it; if it is a link, pass format=edgelist."
                  : "If it is a header, pass format=csv; if it is a link, put a header above it."));
    }
  }

  /** A row with a weight, or one below other links, is a link whatever its names. */
  private static boolean isLink(Row row, TableLayout layout) {
    boolean recurs = recurringEnds(row, layout) > 0;
    if (recurs && row.cells().stream().anyMatch(Cells::isNumber)) {
      return true;
    }
    long linksAbove =
        layout.sample().top().stream()
            .filter(above -> above.line() < row.line() && above.width() == row.width())
            .filter(
                above ->
                    Headings.sharesName(
                        above, layout.sample().where(other -> other.line() != above.line())))
            .count();
    boolean plainlyHeader = hasUsualEnds(row, layout) && !recurs;
    return row.cells().stream().skip(2).allMatch(Cells::isNumber)
        && linksAbove > 0
        && (!plainlyHeader || followsList(row, layout));
  }

  /** The rows of a preamble share no names with each other, and have a table below them. */
  private static boolean followsList(Row row, TableLayout layout) {
    TableSample above =
        layout.sample().where(other -> other.line() < row.line() && other.width() == row.width());
    return above.shareValue(0, 1) || layout.body().size() == 0;
  }

  private static boolean isDoubtful(Row row, TableLayout layout) {
    if (row.width() > 2 || layout.width() > 2) {
      return false;
    }
    // A network of flows has a node called source, under a header that no one would doubt.
    boolean plainlyHeader = hasUsualEnds(row, layout) && layout.separator() != Rows.BLANKS;
    return recurringEnds(row, layout) > (plainlyHeader ? 1 : 0);
  }

  private static boolean isPairedHeader(Row row, Columns columns, TableSample sample) {
    TableSample others = sample.where(other -> !other.cells().equals(row.cells()));
    Set<String> cells = Set.copyOf(row.cells());
    return (columns.hasPorts() || sample.below(row).size() > 0)
        && cells.stream().noneMatch(Cells::isNumber)
        && !others.any(other -> other.cells().stream().anyMatch(cells::contains))
        && !Headings.continuesBelow(row.cell(columns.source()), sample.below(row), columns);
  }

  private static boolean hasUsualEnds(Row row, TableLayout layout) {
    String ends = row.cell(layout.columns().source()) + " " + row.cell(layout.columns().target());
    return USUAL_ENDS.contains(ends.toLowerCase(Locale.ROOT));
  }

  private static long recurringEnds(Row row, TableLayout layout) {
    int source = layout.columns().source();
    int target = layout.columns().target();
    TableSample links = layout.body().where(other -> !other.cells().equals(row.cells()));
    return Stream.of(row.cell(source), row.cell(target))
        .filter(name -> links.hasName(name, source, target))
        .count();
  }
}
