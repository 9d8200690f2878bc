package dev.reweave.format.table;

import dev.reweave.format.table.HeaderWords.Ends;
import dev.reweave.format.text.Cells;
import dev.reweave.format.text.Format;
import dev.reweave.format.text.Malformed;
import dev.reweave.format.text.Row;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The layout under a header that names both ends, and the value where one is needed. Exactly one
 * choice of columns must fit.
 */
record Header(Row row, Sample body, Content content) {
  private static final Pattern OVER_ROW_NUMBERS =
      Pattern.compile("(?i)(#|index|idx|row|no\\.?|nr\\.?|unnamed: 0)?");

  static Optional<Columns> layoutOf(Sample sample, Content content, @Nullable Format given) {
    for (Row row : sample.top()) {
      Header header = new Header(row, sample.below(row), content).overRowNumbers();
      // Split at blanks, a title such as "Links from A to B" would pass for a header.
      boolean fits =
          !sample.isByBlanks()
              || header.body.size() == 0
              || header.row.width() <= header.body.usualWidth();
      Optional<Ends> ends =
          fits && header.areTitles(sample.where(above -> above.line() < row.line()))
              ? header.ends(given)
              : Optional.empty();
      if (ends.isPresent()) {
        header.refuseSecondTable(ends.get());
        return Optional.of(
            Columns.under(
                header.row,
                ends.get().source(),
                ends.get().target(),
                header.valueColumn(ends.get())));
      }
    }
    return Optional.empty();
  }

  /** R gives the row numbers no cell in the header. */
  private Header overRowNumbers() {
    boolean numbered =
        body.size() > 0
            && body.usualWidth() == row.width() + 1
            && body.isWhole(0)
            && body.isDistinct(0)
            && ((row.startsQuoted() && body.all(Row::startsQuoted))
                || (body.all(other -> Cells.isWord(other.cell(1)) && Cells.isWord(other.cell(2)))
                    && !HeaderWords.endsIn(row).isEmpty()));
    return numbered
        ? new Header(
            new Row(
                row.line(),
                Stream.concat(Stream.of(""), row.cells().stream()).toList(),
                row.written() + 1,
                true),
            body,
            content)
        : this;
  }

  private Optional<Ends> ends(@Nullable Format given) {
    List<Ends> choices = HeaderWords.endsIn(row);
    if (choices.isEmpty()) {
      return headsNumberedPairs() ? Optional.of(new Ends(1, 2, false)) : Optional.empty();
    }
    Ends ends = choices.get(0);
    Set<String> names =
        body.where(other -> !other.cells().equals(row.cells()))
            .values(ends.source(), ends.target());
    long recurring =
        Stream.of(row.cell(ends.source()), row.cell(ends.target())).filter(names::contains).count();
    if (row.cells().stream().anyMatch(Cells::isNumber)
        || (!ends.stated() && (recurring > 0 || isLike(names, ends)))) {
      return Optional.empty();
    }
    // A network of flows has a node called source, under a header that no one would doubt.
    if (row.width() == 2 && recurring > (body.isByBlanks() ? 0 : 1)) {
      if (given == null) {
        throw Malformed.at(
            row.line(),
            row.quoted()
                + " could be a header or a link, since its words name nodes further down. "
                + (body.isByBlanks()
                    ? "If it is a header, delete it; if it is a link, pass format=edgelist."
                    : "If it is a header, pass format=csv; if it is a link, put a header above"
                        + " it."));
      }
      return given == Format.EDGELIST ? Optional.empty() : Optional.of(ends);
    }
    if (choices.size() > 1) {
      throw Malformed.at(
          row.line(),
          "several columns of this header could hold the ends, such as "
              + quoted(ends)
              + ", or "
              + quoted(choices.get(1))
              + (content.needsValue()
                  ? ". Delete the others."
                  : ". Choose with sourceColumn and targetColumn."));
    }
    return Optional.of(ends);
  }

  /** Beside row numbers there is room for only one choice, whatever the words. */
  private boolean headsNumberedPairs() {
    boolean asByPandas =
        row.cell(0).isEmpty() && row.cell(1).equals("0") && row.cell(2).equals("1");
    return OVER_ROW_NUMBERS.matcher(row.cell(0)).matches()
        && (row.width() == (content.needsValue() ? 4 : 3) || (asByPandas && row.width() == 4))
        && body.size() > 0
        && body.isWhole(0)
        && body.isDistinct(0)
        && (asByPandas || !body.values(1, 2).contains(row.cell(1)));
  }

  /** As a,b above c,d, host1 and host2 above host3, or V1 and V2 above a square of numbers. */
  private boolean isLike(Set<String> names, Ends ends) {
    String word = row.cell(ends.source());
    return names.isEmpty()
        || (row.width() == 2
            ? word.length() == 1
                || !Table.isPlainName(word)
                || names.stream().anyMatch(name -> Cells.areNumberedAlike(word, name))
            : body.size() == row.cells().stream().filter(cell -> !cell.isEmpty()).count()
                && body.isWhole(ends.target())
                && body.isWhole(ends.target() + 1));
  }

  private boolean areTitles(Sample above) {
    Sample alike = above.where(title -> title.width() == row.width());
    return !alike.meet(0, 1)
        && Collections.disjoint(alike.values(0, 1), body.values(0, 1))
        && Collections.disjoint(alike.values(0, 1), row.cells());
  }

  /** After an empty line, two words that name no node head something else. */
  private void refuseSecondTable(Ends ends) {
    for (int at = 1; body.complete() && at < body.size() - 1; at++) {
      Row next = body.row(at);
      if (next.line() > body.row(at - 1).line() + 1
          && body.row(at + 1).line() == next.line() + 1
          && !next.cells().equals(row.cells())
          && next.cells().stream().allMatch(Cells::isWord)
          && body.meet(ends.source(), ends.target())
          && Collections.disjoint(
              next.cells(),
              body.where(other -> other.line() != next.line())
                  .values(ends.source(), ends.target()))) {
        throw Malformed.at(
            next.line(),
            next.quoted()
                + " could head a second table. Keep one table, or delete the empty line above it.");
      }
    }
  }

  private int valueColumn(Ends ends) {
    if (!content.needsValue()) {
      return -1;
    }
    List<Integer> others =
        IntStream.range(0, row.width())
            .filter(at -> at != ends.source() && at != ends.target())
            .boxed()
            .toList();
    int best =
        others.stream().mapToInt(at -> content.rankOfValueHeader(row.cell(at))).max().orElse(0);
    List<Integer> choices =
        others.stream().filter(at -> content.rankOfValueHeader(row.cell(at)) == best).toList();
    if (best == 0 || choices.size() > 1) {
      throw Malformed.at(
          row.line(),
          (best == 0 ? "no column is" : "several columns are")
              + " headed as the round trip. Call one rtt_ms, and no other by such a name.");
    }
    return choices.get(0);
  }

  private String quoted(Ends ends) {
    return Malformed.quote(row.cell(ends.source()))
        + " and "
        + Malformed.quote(row.cell(ends.target()));
  }
}
