package dev.reweave.format.language;

import dev.reweave.format.building.TopologyBuilder;
import dev.reweave.format.text.Cells;
import dev.reweave.format.text.Malformed;
import dev.reweave.format.text.Row;
import dev.reweave.refusal.Refusal;
import java.io.IOException;
import java.io.Reader;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Streams a square Matrix Market matrix, sparse or dense. Each entry but zero is a link. */
public final class MatrixMarketReader {
  private static final Pattern START = Pattern.compile("(?i)%++ ?MatrixMarket\\s+(matrix|vector)");
  private static final Pattern BANNER =
      Pattern.compile(
          "%+ ?matrixmarket matrix (coordinate|array) \\w+( general| symmetric| skew-symmetric|"
              + " hermitian)?");
  private static final String COMMENT_MARKS = "%#";

  private final WordLines lines;
  private final TopologyBuilder builder;
  private boolean symmetric;

  public MatrixMarketReader(Reader text, TopologyBuilder builder) {
    lines = new WordLines(text);
    this.builder = builder;
  }

  public static boolean recognises(String start) {
    return START.matcher(start).lookingAt();
  }

  public void read() throws IOException {
    Row first = lines.next("#");
    String words = first == null ? "" : String.join(" ", first.cells()).toLowerCase(Locale.ROOT);
    Matcher banner = BANNER.matcher(words);
    if (!banner.matches()) {
      throw Malformed.at(
          lines.line(),
          "a Matrix Market file starts like '%%MatrixMarket matrix coordinate pattern general'.");
    }
    symmetric = banner.group(2) != null && !banner.group(2).equals(" general");
    builder.direction(!symmetric, lines.line());
    builder.countMirrorsAsOneLink();
    boolean sparse = banner.group(1).equals("coordinate");
    Row size = nextLine();
    NumberedNodes nodes = declareNodes(size, sparse);
    if (sparse) {
      for (int left = Cells.whole(size.cell(2)); left > 0; left--) {
        Row entry = nextLine();
        readEntry(nodes.idAt(entry, 0), nodes.idAt(entry, 1), entry, 2);
      }
    } else {
      readColumns(nodes.count(), words.endsWith("skew-symmetric"));
    }
    Row surplus = lines.next(COMMENT_MARKS);
    if (surplus != null) {
      throw wrongCount(surplus.line(), "more");
    }
  }

  private NumberedNodes declareNodes(Row size, boolean sparse) {
    if (size.width() != (sparse ? 3 : 2) || !size.cells().stream().allMatch(Cells::isWhole)) {
      throw Malformed.at(
          size.line(),
          "expected the size of the Matrix Market matrix, but found " + size.quoted() + ".");
    }
    if (Cells.whole(size.cell(0)) != Cells.whole(size.cell(1))) {
      throw Malformed.at(
          size.line(),
          "this Matrix Market matrix is not square, so its rows and its columns are not the same"
              + " nodes. Export the links as CSV.");
    }
    return NumberedNodes.declare("Matrix Market", Cells.whole(size.cell(0)), builder, size.line());
  }

  /** A symmetric matrix gives only its lower half, and a skew one not even its diagonal. */
  private void readColumns(int size, boolean skew) throws IOException {
    for (int column = 0; column < size; column++) {
      int firstRow = skew ? column + 1 : column;
      for (int row = symmetric ? firstRow : 0; row < size; row++) {
        readEntry(row, column, nextLine(), 0);
      }
    }
  }

  private void readEntry(int tail, int head, Row entry, int firstValue) {
    boolean zero = entry.width() > firstValue;
    for (String cell : entry.cells().subList(firstValue, entry.width())) {
      double value = Cells.decimal(cell);
      if (Double.isNaN(value)) {
        throw Malformed.at(
            entry.line(), "the Matrix Market entry " + Malformed.quote(cell) + " is no number.");
      }
      zero &= value == 0;
    }
    if (zero) {
      if (firstValue > 0) {
        builder.warnings.add("An entry of zero is no link", () -> "line " + entry.line());
      }
    } else if (symmetric) {
      builder.twoWayLink(tail, head, entry.line());
    } else {
      builder.link(tail, head, entry.line());
    }
  }

  private Row nextLine() throws IOException {
    Row row = lines.next(COMMENT_MARKS);
    if (row == null) {
      throw wrongCount(lines.line(), "fewer");
    }
    return row;
  }

  private static Refusal wrongCount(int line, String how) {
    return Malformed.at(
        line, "this Matrix Market file has " + how + " entries than its size line says.");
  }
}
