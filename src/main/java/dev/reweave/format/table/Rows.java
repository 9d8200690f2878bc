package dev.reweave.format.table;

import dev.reweave.format.text.Row;
import java.io.IOException;
import java.io.Reader;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The rows of a table, without empty ones, comments and the marks of Markdown. */
record Rows(Splitter splitter, char separator) {
  private static final Pattern COMMENT = Pattern.compile("(?s)(#+|%+|//)(\\s.*)?|[#%]{2}.*");
  private static final Pattern RULE = Pattern.compile(":?-{3,}:?|:-+:?|-+:");

  static Rows of(Reader text, char separator) {
    return new Rows(Splitter.of(text, separator), separator);
  }

  @Nullable Row next(Consumer<Row> comments) throws IOException {
    for (Row row = splitter.next(); row != null; row = splitter.next()) {
      Row plain =
          separator == '|' && row.cell(0).isEmpty() && row.written() > row.width()
              ? withoutMarkdown(row)
              : row;
      if (plain.width() > 0) {
        if (!isComment(plain)) {
          return plain;
        }
        comments.accept(plain);
      }
    }
    return null;
  }

  /**
   * With a separator, #oak,elm may be a link or one that is commented out, and is left for the
   * layout to judge.
   */
  private boolean isComment(Row row) {
    String first = row.cell(0);
    if (row.startsQuoted() || first.isEmpty() || "#%/".indexOf(first.charAt(0)) < 0) {
      return false;
    }
    if (separator == Splitter.BLANKS || row.width() == 1) {
      return first.charAt(0) != '/' || COMMENT.matcher(first).matches();
    }
    // A spreadsheet heads its row numbers by a lone #.
    return COMMENT.matcher(first).matches() && !(first.equals("#") && separator != '\t');
  }

  private static Row withoutMarkdown(Row row) {
    List<String> cells =
        row.cells().stream()
            .skip(1)
            .map(cell -> cell.replaceFirst("^(\\*\\*|`)(.+)\\1$", "$2"))
            .toList();
    return new Row(
        row.line(),
        cells.stream().allMatch(RULE.asMatchPredicate()) ? List.of() : cells,
        row.written() - 2,
        false);
  }
}
