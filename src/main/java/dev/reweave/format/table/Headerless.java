package dev.reweave.format.table;

import dev.reweave.format.text.Cells;
import dev.reweave.format.text.Row;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The layout of rows without a header: each has two names, and then the same count of numbers, or
 * networkx's dictionary.
 *
 * @param body the sampled rows below the titles
 */
record Headerless(Sample body, Columns layout) {
  private static final Pattern HEADER_WORDS = Pattern.compile("(?i)source|src|from");

  /** Whether the rows fit, or else the line that does not, shows only when they are read. */
  static Headerless bestOf(List<Sample> samples, Content content, boolean vouchedFor) {
    List<Headerless> all = samples.stream().map(sample -> of(sample, content, vouchedFor)).toList();
    Headerless best = Collections.max(all, Comparator.comparingInt(Headerless::score));
    Headerless last = all.get(all.size() - 1);
    // In "a b 1,5" the comma is a decimal one, and in "1 2 1", a tab and a time, the tab is a
    // blank.
    boolean blanksExplainMore =
        last.body.isByBlanks()
            && last.score() == best.score()
            && last.body.usualWidth() > 2
            && (best.body.separator() != '\t' || last.body.isWhole(0));
    return blanksExplainMore ? last : best;
  }

  private static Headerless of(Sample sample, Content content, boolean vouchedFor) {
    int width = sample.where(row -> !isRemark(row, sample)).usualWidth();
    Sample body = sample;
    while (body.size() > 1
        && sample.size() - body.size() < Sample.MOST_TITLES
        && isTitle(body.row(0), body.below(body.row(0)), width, content)) {
      body = body.below(body.row(0));
    }
    boolean numbered =
        !vouchedFor
            && width > 2
            && body.size() > 1
            && body.isNumbered()
            && body.share(1, 2)
            && body.all(row -> Cells.isWord(row.cell(1)) && Cells.isWord(row.cell(2)));
    int source = numbered ? 1 : 0;
    Columns.Shape shape =
        vouchedFor
            ? Columns.Shape.ANY
            : new PlainRow(body, source, content.needsValue() ? source + 3 : width, content);
    return new Headerless(
        body,
        new Columns(
            source,
            source + 1,
            source + 2,
            null,
            body.equals(sample) ? 1 : body.row(0).line(),
            shape));
  }

  /**
   * It names no node, and could be no row. Over more columns, it must not be a header of unknown
   * words.
   */
  private static boolean isTitle(Row row, Sample below, int width, Content content) {
    Set<String> names = below.values(0, 1);
    if (Stream.concat(
                Stream.of(row.cell(0), row.cell(1)), Stream.of(row.cell(0).split(" ", -1)).limit(2))
            .anyMatch(names::contains)
        || 2 * row.cells().stream().filter(below.values(0, 1, width - 1)::contains).count()
            >= row.width()) {
      return false;
    }
    if (!Cells.isWord(row.cell(0))) {
      return width == 2
          && row.cells().equals(List.of("0", "1"))
          && names.stream().allMatch(Cells::isWord);
    }
    if (row.width() != width) {
      return row.width() < 3
          ? Cells.isWord(row.cell(1))
          : Cells.isWord(row.cell(2)) && !row.cell(2).startsWith("{");
    }
    return width == 2
        ? below.size() > 1 && Cells.isWord(row.cell(1)) && below.isWhole(0) && below.isWhole(1)
        : width == 3 && content.rankOfValueHeader(row.cell(2)) > 0;
  }

  private static boolean isRemark(Row row, Sample sample) {
    return sample.isByBlanks()
        && row.cells().stream().skip(2).anyMatch(cell -> cell.startsWith("#"));
  }

  /** A separator that fits every row beats one that only splits them. */
  private int score() {
    int fitting = body.where(row -> layout.faultOf(row) == null).size();
    return fitting > 0 && fitting == body.size()
        ? Integer.MAX_VALUE
        : fitting + body.where(row -> row.width() > 1).size();
  }

  /** The names are those of the sample. */
  private record PlainRow(
      char separator,
      Set<String> names,
      boolean insideNames,
      int source,
      int width,
      Content content)
      implements Columns.Shape {
    /**
     * With blanks between names, another separator counts as a part of them only if such names
     * recur.
     */
    PlainRow(Sample body, int source, int width, Content content) {
      this(
          body.separator(),
          body.values(source, source + 1),
          !body.isByBlanks() || body.share(0, 1),
          source,
          width,
          content);
    }

    @Override
    public @Nullable String faultOf(Row row) {
      int cells = row.width();
      for (int at = cells - 1; separator == Splitter.BLANKS && at >= 2; at--) {
        cells = row.cell(at).startsWith("#") ? at : cells;
      }
      String third = row.cell(source + 2);
      boolean fits =
          content.needsValue()
              ? row.written() >= width && cells <= width
              : (cells == width || third.startsWith("{"))
                  && (cells == source + 2 || third.startsWith("{") || !Cells.isWord(third));
      for (int at = source + 3; fits && at < cells; at++) {
        fits = Cells.isNumber(row.cell(at)) || !names.contains(row.cell(at));
      }
      if (fits
          && (row.startsQuoted() || (isName(row.cell(source)) && isName(row.cell(source + 1))))
          && !isHeader(row)) {
        return null;
      }
      return row.quoted()
          + " is not "
          + content.shapeOfRow()
          + ". Put a header with the columns source and target above the rows"
          + (content.needsValue()
              ? ", and call the value rtt_ms."
              : ", or name the columns with sourceColumn and targetColumn. If each row starts with"
                  + " the two ends of a link, pass format="
                  + Table.formatOf(separator).name().toLowerCase(Locale.ROOT)
                  + ".");
    }

    private boolean isHeader(Row row) {
      return separator != Splitter.BLANKS
          && HEADER_WORDS.matcher(row.cell(source)).matches()
          && !HeaderWords.endsIn(row).isEmpty();
    }

    private boolean isName(String cell) {
      if (cell.chars()
          .noneMatch(
              character ->
                  character == ',' || character == ';' || character == '|' || character == ' ')) {
        return Table.isPlainName(cell);
      }
      // Several neighbours in one cell are no name.
      return insideNames
          && Table.isPlainName(cell)
          && !names.containsAll(List.of(cell.split("[,;| ]+")));
    }
  }
}
