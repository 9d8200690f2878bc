package dev.reweave.format.table;

import dev.reweave.format.ReadOptions;
import dev.reweave.format.building.Malformed;
import dev.reweave.format.table.Rows.Row;
import dev.reweave.format.text.Cells;
import dev.reweave.topology.Refusal;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The columns of a link's ends as the caller gives them: by their headers, or numbered from 1. */
public record ChosenColumns(String source, String target) {
  public static @Nullable ChosenColumns in(ReadOptions options) {
    String source = options.sourceColumn();
    String target = options.targetColumn();
    if (source == null && target == null) {
      return null;
    }
    if (source == null || target == null || source.strip().equalsIgnoreCase(target.strip())) {
      throw Refusal.invalid("Give both sourceColumn and targetColumn, and make them differ.");
    }
    return new ChosenColumns(source.strip(), target.strip());
  }

  /** Of the separators that show both columns, the one that shows them in the most rows. */
  TableLayout layoutIn(List<TableSample> samples) {
    return samples.stream()
        .flatMap(sample -> byHeader(sample).or(() -> byNumber(sample)).stream())
        .max(
            Comparator.comparingInt(layout -> rowsWithBoth(layout.body(), layout.columns()).size()))
        .orElseThrow(
            () ->
                Malformed.at(
                    1,
                    "no row at the start has the columns %s and %s. Give each as its header, or as its number from 1."
                        .formatted(Malformed.quote(source), Malformed.quote(target))));
  }

  private Optional<TableLayout> byHeader(TableSample sample) {
    if (Cells.isWhole(source) && Cells.isWhole(target)) {
      return Optional.empty();
    }
    return sample.rows().stream()
        .filter(
            row ->
                indexOf(source, row) >= 0
                    && indexOf(target, row) >= 0
                    && indexOf(source, row) != indexOf(target, row))
        .findFirst()
        .map(
            header ->
                TableLayout.under(
                    header,
                    sample,
                    Columns.at(header, indexOf(source, header), indexOf(target, header))));
  }

  /** A first row is a header if its words say so, or if it alone touches no other link. */
  private Optional<TableLayout> byNumber(TableSample sample) {
    if (Cells.whole(source) < 1 || Cells.whole(target) < 1) {
      return Optional.empty();
    }
    Columns columns =
        new Columns(Cells.whole(source) - 1, Cells.whole(target) - 1, -1, -1, -1, false);
    TableSample rows = rowsWithBoth(sample, columns);
    if (rows.size() == 0) {
      return Optional.empty();
    }
    Row first = rows.row(0);
    TableSample below = rows.below(first);
    boolean apart =
        Stream.of(first.cell(columns.source()), first.cell(columns.target()))
            .noneMatch(name -> below.hasName(name, columns.source(), columns.target()));
    boolean othersMeet =
        below.shareValue(columns.source(), columns.target())
            || !below.isDistinct(columns.source())
            || !below.isDistinct(columns.target());
    return Optional.of(
        apart
                && below.size() > 0
                && (othersMeet || Columns.namedIn(first) != null || Columns.pairedIn(first) != null)
            ? TableLayout.under(
                first, sample, Columns.at(first, columns.source(), columns.target()))
            : new TableLayout(sample, null, first.line(), Integer.MAX_VALUE, columns));
  }

  private static TableSample rowsWithBoth(TableSample rows, Columns columns) {
    return rows.where(
        row -> !row.cell(columns.source()).isEmpty() && !row.cell(columns.target()).isEmpty());
  }

  private static int indexOf(String column, Row header) {
    return IntStream.range(0, header.width())
        .filter(
            at ->
                Cells.isWhole(column)
                    ? at + 1 == Cells.whole(column)
                    : header.cell(at).equalsIgnoreCase(column))
        .findFirst()
        .orElse(-1);
  }
}
