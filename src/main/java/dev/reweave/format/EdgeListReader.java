package dev.reweave.format;

import java.io.BufferedReader;
import java.io.IOException;
import java.util.regex.Pattern;

/** Reads one link a line: two names, and further columns that are ignored. */
final class EdgeListReader {
  private static final Pattern BLANKS = Pattern.compile("\\s+");

  private EdgeListReader() {}

  static void read(BufferedReader text, Draft draft) throws IOException {
    draft.countMirrorsAsOneLink();
    int line = 1;
    for (String row = text.readLine(); row != null; row = text.readLine(), line++) {
      String[] cells = BLANKS.split(row.strip(), 3);
      if (cells[0].isEmpty() || cells[0].startsWith("#") || cells[0].startsWith("%")) {
        continue;
      }
      if (cells.length < 2) {
        throw Malformed.at(
            line, "a link needs two names, but there is only " + Malformed.quote(row) + ".");
      }
      if (cells.length > 2) {
        draft.warnings.add("Columns after the second are ignored");
      }
      draft.link(cells[0], cells[1], line);
    }
  }
}
