package dev.reweave.format.table;

import dev.reweave.format.table.Rows.Row;
import dev.reweave.format.text.Cells;
import java.util.Comparator;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Recognises text that holds more than one table, or rows of different kinds. */
final class SeveralTables {
  private static final int LEAST_ROWS = 3;

  private SeveralTables() {}

  static void refuse(TableLayout layout) {
    TableSample body = layout.body();
    Stream.of(secondHeader(layout, body), rowOfAnotherShape(layout, body), nodeList(layout, body))
        .flatMap(Optional::stream)
        .min(Comparator.comparingInt(Row::line))
        .ifPresent(
            row -> {
              throw layout.doubt(
                  row,
                  row.quoted()
                      + " is unlike the rows of links, so the file seems to hold several tables."
                      + " Keep only the table of links");
            });
  }

  /** Two words that name no node, and that either name columns or start a new paragraph. */
  private static Optional<Row> secondHeader(TableLayout layout, TableSample body) {
    int source = layout.columns().source();
    int target = layout.columns().target();
    Map<String, Long> uses =
        body.rows().stream()
            .flatMap(row -> Stream.of(row.cell(source), row.cell(target)))
            .collect(Collectors.groupingBy(Function.identity(), Collectors.counting()));
    Predicate<String> unusedWord =
        cell -> !cell.isEmpty() && Cells.isWord(cell) && uses.getOrDefault(cell, 0L) == 1;
    Row header = layout.header();
    // Where no name repeats, as in a list of separate pairs, a new name is no sign of a header.
    boolean namesRepeat = uses.values().stream().anyMatch(count -> count > 1);
    return IntStream.range(1, body.complete() ? body.size() - 1 : 0)
        .filter(
            at ->
                unusedWord.test(body.row(at).cell(source))
                    && unusedWord.test(body.row(at).cell(target)))
        .filter(at -> header == null || !header.cells().equals(body.row(at).cells()))
        .filter(
            at ->
                (layout.separator() != Rows.BLANKS && Columns.namedIn(body.row(at)) != null)
                    || (namesRepeat
                        && body.row(at).line() > body.row(at - 1).line() + 1
                        && body.row(at + 1).line() == body.row(at).line() + 1))
        .mapToObj(body::row)
        .findFirst();
  }

  /** A row may leave out its last cells, but those that it has must be of the usual kinds. */
  private static Optional<Row> rowOfAnotherShape(TableLayout layout, TableSample body) {
    TableSample usual = body.where(row -> row.width() == layout.width());
    if (!layout.isPlain() || layout.width() < 3 || usual.size() < LEAST_ROWS) {
      return Optional.empty();
    }
    boolean wordsInThird = usual.all(row -> Cells.isWord(row.cell(2)));
    int first = usual.row(0).line();
    int last = usual.row(usual.size() - 1).line();
    boolean unbroken =
        body.where(row -> row.line() >= first && row.line() <= last).size() == usual.size();
    return body.rows().stream()
        .filter(row -> row.width() != layout.width() && row.width() > 1)
        .filter(
            row ->
                (row.width() > 2 && wordsInThird && !Cells.isWord(row.cell(2)))
                    || (unbroken
                        && row.width() > 2
                        && row.cells().stream().allMatch(Cells::isNumber)))
        .findFirst();
  }

  /** Numbers with their names, above or below the links between those numbers. */
  private static Optional<Row> nodeList(TableLayout layout, TableSample body) {
    TableSample nodes = body.where(row -> Cells.isWord(row.cell(1)));
    TableSample links = body.where(row -> !Cells.isWord(row.cell(1)));
    Set<String> numbers = nodes.values(0);
    boolean listsAll =
        layout.isPlain()
            && nodes.size() >= LEAST_ROWS
            && links.size() > 0
            && nodes.isDistinct(0)
            && !nodes.shareValue(0, 1)
            && links.all(row -> numbers.contains(row.cell(0)) && numbers.contains(row.cell(1)))
            && (nodes.row(0).line() > links.row(links.size() - 1).line()
                || links.row(0).line() > nodes.row(nodes.size() - 1).line());
    return listsAll ? Optional.of(nodes.row(0)) : Optional.empty();
  }
}
