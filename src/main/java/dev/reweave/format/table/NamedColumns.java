package dev.reweave.format.table;

import dev.reweave.format.text.Cells;
import dev.reweave.format.text.Malformed;
import dev.reweave.format.text.ReadOptions;
import dev.reweave.format.text.Row;
import dev.reweave.refusal.Refusal;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** The columns of a link's ends as the caller gives them: by their headers, or numbered from 1. */
record NamedColumns(String source, String target) {
  static Optional<NamedColumns> in(ReadOptions options) {
    String source = options.sourceColumn();
    String target = options.targetColumn();
    if (source == null && target == null) {
      return Optional.empty();
    }
    if (source == null || target == null || source.strip().equalsIgnoreCase(target.strip())) {
      throw Refusal.invalid("Give both sourceColumn and targetColumn, and make them differ.");
    }
    return Optional.of(new NamedColumns(source.strip(), target.strip()));
  }

  Optional<Columns> layoutOf(Sample sample) {
    boolean byNumber = Cells.isWhole(source) && Cells.isWhole(target);
    for (Row row : sample.top()) {
      int from = indexOf(source, row);
      int to = indexOf(target, row);
      Sample below = sample.below(row);
      // A title may have these columns by chance, and so may a row under the wrong separator.
      boolean most =
          2 * below.where(other -> other.width() > Math.max(from, to)).size() >= below.size();
      if (from >= 0 && to >= 0 && from != to && most) {
        return Optional.of(
            !byNumber || isHeader(row, below, from, to)
                ? Columns.under(row, from, to, -1)
                : new Columns(from, to, -1, null, row.line(), Columns.Shape.ANY));
      }
    }
    return Optional.empty();
  }

  Refusal absence() {
    return Malformed.at(
        1,
        "no row at the start has the columns %s and %s. Give each as its header, or as its number from 1."
            .formatted(Malformed.quote(source), Malformed.quote(target)));
  }

  /** If its words say so, or if it alone touches no other link. */
  private static boolean isHeader(Row first, Sample below, int from, int to) {
    return below.size() > 0
        && Cells.isWord(first.cell(from))
        && Collections.disjoint(below.values(from, to), List.of(first.cell(from), first.cell(to)))
        && (below.meet(from, to) || !HeaderWords.endsIn(first).isEmpty());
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
