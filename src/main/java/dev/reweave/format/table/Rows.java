package dev.reweave.format.table;

import dev.reweave.format.building.Malformed;
import dev.reweave.format.building.Warnings;
import dev.reweave.format.text.Chars;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Splits a table into rows of cells, with quotes as in RFC 4180. Empty rows and comments are passed
 * over.
 */
public final class Rows {
  /** As a separator, it stands for any run of blanks. */
  public static final char BLANKS = ' ';

  private final Chars chars;
  private final char separator;
  private final Warnings warnings;

  /** A row, without the empty cells at its end. */
  public record Row(int line, List<String> cells, boolean startsQuoted) {
    public int width() {
      return cells.size();
    }

    public String cell(int column) {
      return column < cells.size() ? cells.get(column) : "";
    }

    public String quoted() {
      return Malformed.quote(String.join(" ", cells));
    }
  }

  public Rows(Reader text, char separator, Warnings warnings) {
    chars = new Chars(text);
    this.separator = separator;
    this.warnings = warnings;
  }

  public @Nullable Row next() throws IOException {
    while (chars.peek() != Chars.END) {
      int line = chars.line();
      boolean startsQuoted = chars.peek() == '"';
      Row row = new Row(line, cells(), startsQuoted);
      chars.skipRestOfLine();
      chars.next();
      if (row.width() > 0) {
        return row;
      }
    }
    return null;
  }

  private List<String> cells() throws IOException {
    int line = chars.line();
    List<String> cells = new ArrayList<>(2);
    long length = 0;
    do {
      chars.skipWhile(this::isPadding);
      if (Chars.endsLine(chars.peek()) || startsComment(cells)) {
        break;
      }
      boolean quoted = chars.take('"');
      cells.add(quoted ? quotedCell() : plainCell(cells.size()));
      if (!quoted
          && cells.size() == 1
          && (cells.get(0).equals("//") || cells.get(0).startsWith("// "))) {
        return List.of();
      }
      length += 8 + cells.get(cells.size() - 1).length();
      if (length > Chars.MAX_TOKEN) {
        throw Chars.tooLong(line);
      }
    } while (separator == BLANKS || chars.take(separator));
    while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
      cells.remove(cells.size() - 1);
    }
    return cells;
  }

  /** A spreadsheet's column of row numbers is headed by a lone #, which is then added as a cell. */
  private boolean startsComment(List<String> cells) throws IOException {
    int column = cells.size();
    if (column > 0 || (chars.peek() != '#' && chars.peek() != '%')) {
      return column > 1 && separator == BLANKS && chars.peek() == '#';
    }
    int line = chars.line();
    String start =
        chars.takeWhile(character -> !Chars.isBlank(character) && character != separator);
    if (start.equals("#") && ",;".indexOf(separator) >= 0 && chars.take(separator)) {
      cells.add(start);
      chars.skipWhile(this::isPadding);
      return false;
    }
    if (start.length() > 1
        && Character.isLetterOrDigit(start.charAt(1))
        && !Chars.endsLine(chars.peek())) {
      warnings.add(
          "A line is skipped as a comment; if it is a link, put its first name in quotes",
          "line " + line);
    }
    return true;
  }

  private String plainCell(int column) throws IOException {
    // networkx writes a link's attributes, blanks and all, in braces after its ends.
    if (separator == BLANKS && column == 2 && chars.peek() == '{') {
      return chars.takeWhile(character -> !Chars.endsLine(character));
    }
    String cell =
        chars.takeWhile(
            character ->
                !Chars.endsLine(character)
                    && character != separator
                    && !(separator == BLANKS && Chars.isBlank(character)));
    int remark = column == 0 ? -1 : cell.indexOf(" # ");
    if (remark >= 0) {
      warnings.add(
          "What follows ' # ' in a cell is skipped as a comment; if it is part of a name, put that"
              + " in quotes",
          "line " + chars.line());
    }
    int end = remark < 0 ? cell.length() : remark;
    while (end > 0 && Chars.isBlank(cell.charAt(end - 1))) {
      end--;
    }
    return cell.substring(0, end);
  }

  private String quotedCell() throws IOException {
    int line = chars.line();
    StringBuilder cell = new StringBuilder();
    while (!chars.take('"') || chars.peek() == '"') {
      chars.moveTo(cell, line);
    }
    boolean padded = isPadding(chars.peek());
    chars.skipWhile(this::isPadding);
    if (!Chars.endsLine(chars.peek())
        && chars.peek() != separator
        && !(padded && (separator == BLANKS || chars.peek() == '#'))) {
      throw Malformed.at(
          line,
          "text follows the closing quote of "
              + Malformed.quote(cell.toString())
              + ". Write a quote inside a name twice.");
    }
    return cell.toString();
  }

  private boolean isPadding(int character) {
    return Chars.isBlank(character)
        && !Chars.endsLine(character)
        && (separator == BLANKS || character != separator);
  }
}
