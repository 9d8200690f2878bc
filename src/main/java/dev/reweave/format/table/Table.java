package dev.reweave.format.table;

import dev.reweave.format.text.Chars;
import dev.reweave.format.text.Format;
import dev.reweave.format.text.ReadOptions;
import dev.reweave.format.text.Row;
import dev.reweave.format.text.TextInput;
import dev.reweave.format.text.Warnings;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;

/**
 * Reads the tables of links and of round trips. It tries each separator with each of four layouts:
 * columns that the caller names, a matrix with names, a header, and rows without one. It refuses
 * all else.
 */
public final class Table {
  /**
   * What a spreadsheet would run, after any number of the apostrophes that keep it from doing so.
   */
  private static final Pattern FORMULA = Pattern.compile("'*+([\\t\\r]|\\s*+[-=+@])");

  private final TextInput input;
  private final char separator;
  private final Layout layout;

  /** Takes what a table holds. */
  public interface Pairs {
    /** A row above the pairs, or the cell that heads their values. */
    default void heading(String text) {}

    void comment(Row row);

    /** A name of a matrix, which may have no pair. */
    default void name(String name, int line) {}

    void pair(String source, String target, String value, Row row);
  }

  private Table(TextInput input, char separator, Layout layout) {
    this.input = input;
    this.separator = separator;
    this.layout = layout;
  }

  /**
   * A format in the options is the caller's word that rows without a header start with their two
   * names.
   */
  public static Table open(TextInput input, ReadOptions options, Content content)
      throws IOException {
    Format given = options.format();
    List<Sample> samples = new ArrayList<>();
    for (char separator :
        (given == null
                ? "\t;,| "
                : given == Format.TSV ? "\t" : given == Format.EDGELIST ? " " : ";,|\t")
            .toCharArray()) {
      samples.add(Sample.of(input.preview(), separator));
    }
    Optional<NamedColumns> named = NamedColumns.in(options);
    if (named.isPresent()) {
      return first(input, samples, named.get()::layoutOf).orElseThrow(named.get()::absence);
    }
    Optional<Table> stated =
        first(
                input,
                samples,
                sample -> given == Format.EDGELIST ? Optional.empty() : Matrix.of(sample, content))
            .or(() -> first(input, samples, sample -> Header.layoutOf(sample, content, given)));
    if (stated.isPresent()) {
      return stated.get();
    }
    Headerless rows = Headerless.bestOf(samples, content, given != null);
    if (given == null) {
      new Doubts(rows.body(), rows.layout()).refuse();
    }
    return new Table(input, rows.body().separator(), rows.layout());
  }

  private static Optional<Table> first(
      TextInput input,
      List<Sample> samples,
      Function<Sample, Optional<? extends Layout>> layoutOf) {
    return samples.stream()
        .flatMap(
            sample ->
                layoutOf
                    .apply(sample)
                    .map(layout -> new Table(input, sample.separator(), layout))
                    .stream())
        .findFirst();
  }

  public Format format() {
    return formatOf(separator);
  }

  static Format formatOf(char separator) {
    return separator == Splitter.BLANKS
        ? Format.EDGELIST
        : separator == '\t' ? Format.TSV : Format.CSV;
  }

  public char separator() {
    return separator;
  }

  Layout layout() {
    return layout;
  }

  public void read(Pairs into, Warnings warnings) throws IOException {
    Rows rows = Rows.of(input.text(), separator);
    for (Row row = rows.next(into::comment); row != null; row = rows.next(into::comment)) {
      if (row.line() < layout.firstLine()) {
        warnings.add("A line is skipped as a title", row.quoted() + " on line " + row.line());
        into.heading(String.join(" ", row.cells()));
      } else {
        layout.read(row, into);
      }
    }
    layout.finish(
        into,
        input.preview().length() >= Chars.PREVIEW
            || !(input.preview().endsWith("\n") || input.preview().endsWith("\r")));
  }

  /** The name in a cell, without the apostrophe that keeps a spreadsheet from running it. */
  public String nameIn(String cell) {
    return separator != Splitter.BLANKS && cell.startsWith("'") && FORMULA.matcher(cell).lookingAt()
        ? cell.substring(1)
        : cell;
  }

  /** A name as a cell that this reads back, and that a spreadsheet takes for text. */
  public static String quoted(String name) {
    return (FORMULA.matcher(name).lookingAt() ? "\"'" : "\"") + name.replace("\"", "\"\"") + '"';
  }

  /**
   * Whether a name can stand bare in a row without a header. Arrows, keys and halves of tuples are
   * pieces of other formats.
   */
  public static boolean isPlainName(String cell) {
    int open = 0;
    boolean plain = false;
    for (int at = 0; at < cell.length(); at++) {
      char character = cell.charAt(at);
      boolean letter =
          Character.isLetterOrDigit(character) || (character > 127 && "→←↔".indexOf(character) < 0);
      plain |= letter;
      open +=
          letter ? 0 : "([{<".indexOf(character) >= 0 ? 1 : ")]}>".indexOf(character) >= 0 ? -1 : 0;
    }
    return plain
        && open == 0
        && (cell.endsWith("::") || ":;,".indexOf(cell.charAt(cell.length() - 1)) < 0)
        && !cell.contains(" # ");
  }
}
