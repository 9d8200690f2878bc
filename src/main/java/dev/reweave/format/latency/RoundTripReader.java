package dev.reweave.format.latency;

import dev.reweave.format.Limits;
import dev.reweave.format.building.Malformed;
import dev.reweave.format.building.Warnings;
import dev.reweave.format.table.Rows;
import dev.reweave.format.text.Cells;
import dev.reweave.format.text.TextInput;
import dev.reweave.topology.Refusal;
import dev.reweave.topology.latency.RoundTripTable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongConsumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/** Reads round trips from a matrix with names, or from rows of two names and a value. */
public final class RoundTripReader {
  private static final List<Character> SEPARATORS = List.of('\t', ';', ',', '|', Rows.BLANKS);
  private static final int SAMPLED_ROWS = 20;

  /** The headers of a list's values, the preferred ones first. */
  private static final List<Pattern> VALUE_HEADERS =
      List.of(
          Pattern.compile("(?i)avg|average|mean|median|p50"),
          Pattern.compile("(?i)rtt|latency|round.?trip|millis|delay|ping|(^|[^a-z])ms"));

  private final Rows rows;
  private final char separator;
  private final PairMeans pairs;

  /** A table as it was read. */
  public record Result(RoundTripTable table, List<String> warnings) {}

  private RoundTripReader(Rows rows, char separator, PairMeans pairs) {
    this.rows = rows;
    this.separator = separator;
    this.pairs = pairs;
  }

  /**
   * Throws a {@link Refusal} that names the line. It tells {@code heap} of the bytes that it is
   * about to need.
   */
  public static Result read(
      InputStream input, @Nullable String charset, Limits limits, LongConsumer heap)
      throws IOException {
    Warnings warnings = new Warnings();
    PairMeans pairs = new PairMeans(limits, warnings, heap);
    try {
      TextInput opened = TextInput.of(input, limits.bytes(), charset);
      char separator = separatorOf(opened.preview());
      new RoundTripReader(new Rows(opened.text(), separator, warnings), separator, pairs).readAll();
    } catch (ZipException | EOFException broken) {
      throw Malformed.damaged(broken);
    }
    RoundTripTable table = pairs.toTable();
    if (table.pairCount() == 0) {
      throw Malformed.at(
          1, "the file has no round trip. Send a matrix with names, or rows such as a,b,12.5.");
    }
    return new Result(table, warnings.toList());
  }

  /** The first of those that split off the most values. */
  private static char separatorOf(String preview) throws IOException {
    char best = ',';
    long bestScore = 0;
    for (char candidate : SEPARATORS) {
      long score = scoreOf(new Rows(new StringReader(preview), candidate, new Warnings()));
      best = score > bestScore ? candidate : best;
      bestScore = Math.max(score, bestScore);
    }
    return best;
  }

  private static long scoreOf(Rows sample) throws IOException {
    long score = 0;
    try {
      Rows.Row row = sample.next();
      for (int read = 0; row != null && read < SAMPLED_ROWS; read++, row = sample.next()) {
        long values =
            row.cells().stream()
                .skip(1)
                .filter(cell -> !cell.isEmpty() && Millis.isValue(cell))
                .count();
        score += values + (row.width() > 2 ? 1 : 0);
      }
    } catch (Refusal cutShortOrWrongSeparator) {
      return score;
    }
    return score;
  }

  /** Split at blanks, "12 ms" is two cells. */
  private Rows.@Nullable Row next() throws IOException {
    Rows.Row row = rows.next();
    if (row == null || separator != Rows.BLANKS) {
      return row;
    }
    List<String> cells = new ArrayList<>();
    for (String cell : row.cells()) {
      if (!cell.equals("ms") || cells.size() < 2 || Cells.isWord(cells.get(cells.size() - 1))) {
        cells.add(cell);
      }
    }
    return new Rows.Row(row.line(), cells, row.startsQuoted());
  }

  private void readAll() throws IOException {
    Rows.Row first = next();
    // A title, or a spreadsheet's line that names the separator.
    while (first != null && (first.width() == 1 || first.cell(0).equals("sep="))) {
      first = next();
    }
    if (first == null) {
      return;
    }
    Rows.Row second = next();
    if (second != null && isMatrix(first, second)) {
      readMatrix(first, second);
    } else {
      readList(first, second);
    }
  }

  private static boolean isMatrix(Rows.Row header, Rows.Row second) {
    // In a list, the second cell is a name. A wrong value further on is refused later, by its line.
    boolean startsWithValue = Millis.isValue(second.cell(1));
    boolean headerHasValue =
        header.width() == 3 && Millis.isValue(header.cell(2)) && !Millis.isValue(header.cell(1));
    return header.cell(0).isEmpty()
        || (startsWithValue
            && !headerHasValue
            && (second.width() > header.width()
                || (Cells.isWord(header.cell(0))
                    && (header.cells().contains(second.cell(0)) || header.width() != 3))));
  }

  private void readMatrix(Rows.Row header, Rows.Row second) throws IOException {
    // R and aligned text leave out the cell above the rows' names.
    boolean corner =
        header.cell(0).isEmpty()
            || (second.width() <= header.width() && !header.cell(0).equals(second.cell(0)));
    int[] columns =
        header.cells().stream()
            .skip(corner ? 1 : 0)
            .mapToInt(name -> pairs.idOf(name, header.line()))
            .toArray();
    if (Arrays.stream(columns).distinct().count() < columns.length) {
      throw Malformed.at(header.line(), "two columns have the same name.");
    }
    double unit = corner ? Millis.unitOf(header.cell(0)) : 1;
    int position = 0;
    for (Rows.Row row = second; row != null; row = next(), position++) {
      int values = row.width() - 1;
      if (values > columns.length) {
        throw Malformed.at(
            row.line(),
            "the row has "
                + values
                + " values for "
                + columns.length
                + " columns. With decimal commas, separate the cells by ';'.");
      }
      if (separator == Rows.BLANKS
          && values < columns.length
          && values != position
          && values != position + 1) {
        throw Malformed.at(
            row.line(),
            "the row has too few values to tell their columns. Write - for an unknown one.");
      }
      int node = pairs.idOf(row.cell(0), row.line());
      for (int at = 0; at < values; at++) {
        if (columns[at] != node) {
          pairs.add(node, columns[at], Millis.of(row.cell(at + 1), unit, row.line()), row.line());
        }
      }
    }
  }

  private void readList(Rows.Row first, Rows.@Nullable Row second) throws IOException {
    boolean headed =
        first.width() > 2
            && first.cells().stream().noneMatch(cell -> cell.matches("[-+]?[.,]?\\d.*"))
            && !Millis.isValue(first.cell(2));
    int column = headed ? valueColumnIn(first) : 2;
    double unit = headed ? Millis.unitOf(first.cell(column)) : 1;
    int width = headed ? first.width() : 3;
    if (!headed) {
      readPair(first, column, unit, width);
    }
    for (Rows.Row row = second; row != null; row = next()) {
      readPair(row, column, unit, width);
    }
  }

  private static int valueColumnIn(Rows.Row header) {
    if (header.width() == 3) {
      return IntStream.of(2, 0, 1)
          .filter(at -> isValueHeader(header.cell(at)))
          .findFirst()
          .orElse(2);
    }
    return VALUE_HEADERS.stream()
        .flatMap(
            words ->
                IntStream.range(2, header.width())
                    .filter(at -> words.matcher(header.cell(at)).find())
                    .boxed())
        .findFirst()
        .orElseThrow(
            () ->
                Malformed.at(
                    header.line(),
                    "no column after the two names is headed as a round trip. Call it rtt."));
  }

  private static boolean isValueHeader(String cell) {
    return VALUE_HEADERS.stream().anyMatch(words -> words.matcher(cell).find());
  }

  private void readPair(Rows.Row row, int column, double unit, int width) {
    if (row.width() > width || row.width() < 2) {
      throw Malformed.at(
          row.line(),
          row.quoted()
              + " is not two names and a round trip. A matrix needs names above its columns, and"
              + " decimal commas need ';' between the cells.");
    }
    pairs.add(
        pairs.idOf(row.cell(column == 0 ? 1 : 0), row.line()),
        pairs.idOf(row.cell(column <= 1 ? 2 : 1), row.line()),
        Millis.of(row.cell(column), unit, row.line()),
        row.line());
  }
}
