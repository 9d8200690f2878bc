package dev.reweave.format.table;

import dev.reweave.format.text.Cells;
import dev.reweave.format.text.Chars;
import dev.reweave.format.text.Malformed;
import dev.reweave.format.text.Row;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Splits at runs of blanks, which no reader of CSV does. A cell in double quotes may hold some. */
record BlankSplitter(Chars chars) implements Splitter {
  private static final Set<String> UNITS = Set.of("ms", "s", "us", "µs", "μs", "ns");

  @Override
  public @Nullable Row next() throws IOException {
    chars.skipWhile(Chars::isBlank);
    if (chars.peek() == Chars.END) {
      return null;
    }
    int line = chars.line();
    boolean startsQuoted = chars.peek() == '"';
    List<String> cells = new ArrayList<>(2);
    for (long length = 0; !Chars.endsLine(chars.peek()); ) {
      String cell = cell(cells.size());
      // A value and its unit are one cell.
      if (UNITS.contains(cell)
          && cells.size() > (cell.equals("ms") ? 1 : 2)
          && Cells.isNumber(cells.get(cells.size() - 1))) {
        cell = cells.remove(cells.size() - 1) + cell;
      }
      cells.add(cell);
      length += 8 + cell.length();
      if (length > Chars.MAX_TOKEN) {
        throw Chars.tooLong(line);
      }
      chars.skipWhile(character -> Chars.isBlank(character) && !Chars.endsLine(character));
    }
    return new Row(line, cells, cells.size(), startsQuoted);
  }

  /**
   * A comment, and the dictionary that networkx writes after a link's ends, take the rest of the
   * line.
   */
  private String cell(int column) throws IOException {
    int first = chars.peek();
    if ((column == 0 && (first == '#' || first == '%')) || (column == 2 && first == '{')) {
      return chars.takeWhile(character -> !Chars.endsLine(character));
    }
    if (!chars.take('"')) {
      return chars.takeWhile(character -> !Chars.isBlank(character));
    }
    int line = chars.line();
    StringBuilder cell = new StringBuilder();
    while (!chars.take('"') || chars.peek() == '"') {
      chars.moveTo(cell, line);
    }
    if (!Chars.isBlank(chars.peek()) && chars.peek() != Chars.END) {
      throw Malformed.at(line, "text follows a closing quote. Write a quote inside a name twice.");
    }
    return cell.toString();
  }
}
