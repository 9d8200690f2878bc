package dev.reweave.format;

import dev.reweave.format.Rows.Row;
import dev.reweave.topology.Refusal;
import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How a table is laid out, as far as its start shows.
 *
 * @param header the row that names the columns, if there is one
 * @param firstLine the first line that is neither title nor header
 * @param width the usual number of cells
 */
record TableLayout(
    char separator,
    @Nullable Row header,
    int firstLine,
    int width,
    int source,
    int target,
    int type,
    boolean rivalColumns) {
  private static final int MAX_TITLE_ROWS = 10;
  private static final String NOUN =
      "(node|vertex|host|peer|router|site|device|end|endpoint|as|asn|ip)?(id|name|label|ip)?";
  private static final Pattern SOURCE =
      Pattern.compile(NOUN + "(source|src|from|tail|start|origin|local|parent|von|quelle)" + NOUN);
  private static final Pattern TARGET =
      Pattern.compile(
          NOUN + "(target|tgt|dst|dest|destination|to|head|end|remote|child|nach|ziel)" + NOUN);

  /** These could as well be the names of two nodes. */
  private static final Pattern DOUBTFUL_PAIR =
      Pattern.compile("(" + NOUN + ")(1 \\1[2]|a \\1b)|u v|(node|host) (peer|neighbou?r)");

  private static final Pattern NUMBER = Pattern.compile("[-+]?[\\d.,]+(e[-+]?\\d+)?");

  /** With {@code format} null, any separator may be chosen. */
  static TableLayout of(String start, @Nullable Format format) throws IOException {
    String separators =
        format == null
            ? "\t;,| "
            : format == Format.TSV ? "\t" : format == Format.EDGELIST ? " " : ";,|\t";
    Map<TableLayout, Long> linksFound = new LinkedHashMap<>();
    for (int at = 0; at < separators.length(); at++) {
      char separator = separators.charAt(at);
      List<Row> rows = sample(start, separator);
      TableLayout plain = withoutHeader(separator, rows);
      linksFound.put(
          plain,
          rows.stream()
              .filter(row -> row.line() >= plain.firstLine && isLink(row, separator))
              .count());
      for (Row row : rows.subList(0, Math.min(rows.size(), MAX_TITLE_ROWS))) {
        int source = column(row, SOURCE);
        int target = column(row, TARGET);
        // Split at blanks, a title such as "Links from A to B" would pass for a header.
        if (source >= 0
            && target >= 0
            && source != target
            && (separator != Rows.BLANKS || row.width() == usualWidth(rows))) {
          return new TableLayout(
              separator,
              row,
              row.line() + 1,
              row.width(),
              source,
              target,
              column(row, Pattern.compile("type")),
              row.cells().stream()
                      .map(TableLayout::plain)
                      .filter(SOURCE.asMatchPredicate().or(TARGET.asMatchPredicate()))
                      .count()
                  > 2);
        }
      }
    }
    // Of separators that do equally well, the first wins.
    return Collections.max(linksFound.entrySet(), Map.Entry.comparingByValue()).getKey();
  }

  /** Whether a table that starts with these names could be taken to have a header. */
  static boolean couldBeHeader(String name) {
    return SOURCE.matcher(plain(name)).matches();
  }

  Format format() {
    return separator == Rows.BLANKS ? Format.EDGELIST : separator == '\t' ? Format.TSV : Format.CSV;
  }

  private static TableLayout withoutHeader(char separator, List<Row> rows) {
    int width = usualWidth(rows);
    int first = 0;
    while (first < Math.min(MAX_TITLE_ROWS, rows.size() - 1)
        && isHeading(rows.get(first), rows.subList(first + 1, rows.size()), width)) {
      first++;
    }
    return new TableLayout(
        separator, null, first == 0 ? 1 : rows.get(first).line(), width, 0, 1, -1, false);
  }

  /**
   * A title or an unknown header: its words name no node further down, and it is unlike the rows
   * there.
   */
  private static boolean isHeading(Row row, List<Row> below, int width) {
    if (isNumber(row.cell(0))
        || below.stream()
            .anyMatch(
                later ->
                    Stream.of(later.cell(0), later.cell(1))
                        .anyMatch(
                            name ->
                                !name.isEmpty()
                                    && (name.equals(row.cell(0)) || name.equals(row.cell(1)))))) {
      return false;
    }
    boolean prose =
        row.width() < 2
            || (row.width() != width
                && row.width() > 2
                && !isNumber(row.cell(2))
                && !row.cell(2).startsWith("{"));
    boolean wordsOverNumbers =
        below.size() > 1
            && IntStream.range(0, row.width())
                .anyMatch(
                    column ->
                        !isNumber(row.cell(column))
                            && below.stream().allMatch(later -> isNumber(later.cell(column))));
    boolean setOff =
        below.size() > 1
            && below.get(0).line() > row.line() + 1
            && below.get(1).line() == below.get(0).line() + 1;
    return prose
        || setOff
        || wordsOverNumbers
        || (row.cell(0).length() > 1
            && DOUBTFUL_PAIR.matcher(plain(row.cell(0)) + " " + plain(row.cell(1))).matches());
  }

  private static boolean isLink(Row row, char separator) {
    // In "a b 1,5" and "a b {'x': 1, 'y': 2}", the comma separates no names.
    boolean insideValue =
        separator == ','
            && row.cell(0).indexOf(' ') > 0
            && (row.cell(0).contains(" {")
                || (row.cell(0).matches("\\S+\\s+\\S+\\s+-?\\d+") && isNumber(row.cell(1))));
    return !row.cell(0).isEmpty()
        && !row.cell(1).isEmpty()
        && !insideValue
        && !(separator == Rows.BLANKS
            && (row.cell(0).endsWith(",")
                || row.cell(0).endsWith(";")
                || row.cell(1).matches("[,;|]")));
  }

  private static List<Row> sample(String start, char separator) throws IOException {
    List<Row> rows = new ArrayList<>();
    Rows reader = new Rows(new StringReader(start), separator, new Warnings());
    try {
      for (Row row = reader.next(); row != null; row = reader.next()) {
        rows.add(row);
      }
    } catch (Refusal wrongSeparator) {
      return rows;
    }
    return rows;
  }

  private static int usualWidth(List<Row> rows) {
    return rows.stream()
        .collect(Collectors.groupingBy(Row::width, TreeMap::new, Collectors.counting()))
        .entrySet()
        .stream()
        .filter(width -> width.getKey() > 1)
        .max(Map.Entry.comparingByValue())
        .map(Map.Entry::getKey)
        .orElse(2);
  }

  /**
   * The plainest matching column: "source" wins over "source label", and "destination" over "end".
   */
  private static int column(Row row, Pattern names) {
    return IntStream.range(0, row.width())
        .filter(column -> names.matcher(plain(row.cell(column))).matches())
        .boxed()
        .min(
            Comparator.comparing(
                    (Integer column) -> !plain(row.cell(column)).matches("source|target"))
                .thenComparing(
                    column ->
                        !plain(row.cell(column))
                            .matches(".*(source|src|from|target|tgt|dst|dest|^to).*"))
                .thenComparingInt(column -> row.cell(column).length()))
        .orElse(-1);
  }

  private static String plain(String name) {
    return name.toLowerCase(Locale.ROOT).replaceAll("[\\s_.:*-]", "");
  }

  static boolean isNumber(String cell) {
    return NUMBER.matcher(cell).matches();
  }
}
