package dev.reweave.format.table;

import dev.reweave.format.building.Malformed;
import dev.reweave.format.building.TopologyBuilder;
import dev.reweave.format.table.Rows.Row;
import dev.reweave.format.text.Cells;
import java.io.IOException;
import java.io.Reader;
import java.util.Locale;
import java.util.regex.Pattern;

/** Streams CSV, TSV and plain edge lists: one link a row. */
public record TableReader(TableLayout layout, TopologyBuilder builder) {
  /**
   * What a spreadsheet would run, after any number of the apostrophes that keep it from doing so.
   */
  public static final Pattern FORMULA = Pattern.compile("'*+([\\t\\r]|\\s*+[-=+@])");

  private static final Pattern ARROW = Pattern.compile("<?[-=]+>?|<?-\\.+->?|[→←↔]");

  /** Returns the number of rows. With {@code doubting}, a first row that is no link is refused. */
  int read(Reader text, boolean doubting, boolean columnsChosen) throws IOException {
    builder.countMirrorsAsOneLink();
    Rows rows = new Rows(text, layout.separator(), builder.warnings);
    Cables cables = new Cables(builder);
    Row header = layout.header();
    Row first = null;
    int rowCount = 0;
    for (Row row = rows.next(); row != null; row = rows.next()) {
      if (row.line() >= layout.firstLine()
          && (header == null || !row.cells().equals(header.cells()))) {
        checkWidth(row, columnsChosen);
        readLink(row, cables);
        first = first == null ? row : first;
        rowCount++;
      } else if (header == null || row.line() != header.line()) {
        builder.warnings.add(
            "A line is skipped as a title or a header", row.quoted() + " on line " + row.line());
      }
    }
    Columns columns = layout.columns();
    if (header != null && columns.hasRivals()) {
      builder.warnings.add(
          "Several columns could hold a link's ends, and these are used",
          Malformed.quote(header.cell(columns.source()))
              + " and "
              + Malformed.quote(header.cell(columns.target())));
    }
    if (columnsChosen) {
      return rowCount;
    }
    if (header == null && columns.source() > 0) {
      builder.warnings.add("The first column is skipped as row numbers");
    } else if (header == null && first != null) {
      checkFirstRow(first, rowCount - 1, doubting);
    }
    return rowCount;
  }

  /** Only the whole file shows whether its first row counts the others, or stands apart. */
  private void checkFirstRow(Row first, int rowsBelow, boolean doubting) {
    if (doubting && CountLine.counts(first, rowsBelow, layout.width(), builder)) {
      throw layout.doubt(first, "this line seems to count the nodes and links. Delete it");
    }
    if (builder.firstLinkStandsAlone()) {
      if (doubting
          && layout.firstLine() == 1
          && Headings.couldBeHeader(first, layout.sample().below(first))) {
        throw layout.doubt(
            first,
            first.quoted()
                + " could be a header or a link. If it is a header, call its columns source and"
                + " target");
      }
      builder.warnings.add(
          "The first row is read as a link, though no other row has its names. If it is a header,"
              + " call its columns source and target");
    }
  }

  private void checkWidth(Row row, boolean columnsChosen) {
    if (row.cell(layout.columns().source()).isEmpty()
        || row.cell(layout.columns().target()).isEmpty()) {
      throw Malformed.at(
          row.line(), "a link needs two names, but the row is " + row.quoted() + ".");
    }
    if (layout.header() == null && columnsChosen) {
      return;
    }
    if (layout.header() == null && row.width() > 2 && isArrow(row.cell(1))) {
      throw Malformed.at(
          row.line(),
          "write a link as two names, without the " + Malformed.quote(row.cell(1)) + ".");
    }
    String beyond = row.cell(layout.width());
    if (row.width() > layout.width()
        && (layout.header() != null || (!Cells.isNumber(beyond) && !row.cell(2).startsWith("{")))) {
      throw Malformed.at(
          row.line(),
          "the row has "
              + row.width()
              + " cells where "
              + layout.width()
              + " are expected. If a name holds a separator or a blank, put it in double quotes.");
    }
    if (layout.header() == null && layout.columns().source() == 0 && row.width() > 2) {
      builder.warnings.add(
          "With no header, the first two columns are the link and the rest are ignored",
          () -> Malformed.quote(row.cell(2)) + " on line " + row.line());
    }
  }

  private static boolean isArrow(String cell) {
    return !Character.isLetterOrDigit(cell.charAt(0)) && ARROW.matcher(cell).matches();
  }

  private void readLink(Row row, Cables cables) {
    Columns columns = layout.columns();
    String type = columns.type() < 0 ? "" : row.cell(columns.type()).toLowerCase(Locale.ROOT);
    if (type.equals("directed") || type.equals("undirected")) {
      builder.direction(type.equals("directed"), row.line());
    }
    int tail = builder.mention(name(row.cell(columns.source())), row.line());
    int head = builder.mention(name(row.cell(columns.target())), row.line());
    builder.link(tail, head, row.line());
    if (columns.hasPorts()) {
      cables.add(tail, row.cell(columns.sourcePort()), head, row.cell(columns.targetPort()));
    }
  }

  private String name(String cell) {
    if (layout.separator() != Rows.BLANKS
        && cell.startsWith("'")
        && FORMULA.matcher(cell).lookingAt()) {
      builder.warnings.add(
          "An apostrophe that keeps a spreadsheet from running a name is removed",
          Malformed.quote(cell));
      return cell.substring(1);
    }
    return cell;
  }

  /** A name as a cell that this reader reads back, and that a spreadsheet takes for text. */
  public static String quoted(String name) {
    return (FORMULA.matcher(name).lookingAt() ? "\"'" : "\"") + name.replace("\"", "\"\"") + '"';
  }
}
