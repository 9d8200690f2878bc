package dev.reweave.format;

import dev.reweave.format.Rows.Row;
import java.io.IOException;
import java.io.Reader;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** Streams CSV, TSV and plain edge lists: one link a row. */
record TableReader(TableLayout layout, TopologyBuilder builder) {
  /**
   * What a spreadsheet would run, after any number of the apostrophes that keep it from doing so.
   */
  static final Pattern FORMULA = Pattern.compile("'*+([\\t\\r]|\\s*+[-=+@])");

  private static final Set<String> ARROWS = Set.of("-", "--", "->", "<-", "<->", "=>", "→");

  void read(Reader text) throws IOException {
    builder.countMirrorsAsOneLink();
    Rows rows = new Rows(text, layout.separator(), builder.warnings);
    Row header = layout.header();
    for (Row row = rows.next(); row != null; row = rows.next()) {
      if (row.line() >= layout.firstLine()
          && (header == null || !row.cells().equals(header.cells()))) {
        checkWidth(row);
        readLink(row);
      } else if (header == null || row.line() != header.line()) {
        builder.warnings.add(
            "A line is skipped as a title or a header", row.quoted() + " on line " + row.line());
      }
    }
    if (header != null && layout.rivalColumns()) {
      builder.warnings.add(
          "Several columns could hold a link's ends, and these are used",
          Malformed.quote(header.cell(layout.source()))
              + " and "
              + Malformed.quote(header.cell(layout.target())));
    }
    if (header == null && builder.firstLinkStandsAlone()) {
      builder.warnings.add(
          "The first row is read as a link, though no other row has its names. If it is a header,"
              + " call its columns source and target");
    }
  }

  private void checkWidth(Row row) {
    if (row.cell(layout.source()).isEmpty() || row.cell(layout.target()).isEmpty()) {
      throw Malformed.at(
          row.line(), "a link needs two names, but the row is " + row.quoted() + ".");
    }
    if (layout.header() == null && row.width() > 2 && ARROWS.contains(row.cell(1))) {
      throw Malformed.at(
          row.line(),
          "write a link as two names, without the " + Malformed.quote(row.cell(1)) + ".");
    }
    String beyond = row.cell(layout.width());
    if (row.width() > layout.width()
        && (layout.header() != null
            || (!TableLayout.isNumber(beyond) && !row.cell(2).startsWith("{")))) {
      throw Malformed.at(
          row.line(),
          "the row has "
              + row.width()
              + " cells where "
              + layout.width()
              + " are expected. If a name holds a separator or a blank, put it in double quotes.");
    }
    if (layout.header() == null && row.width() > 2) {
      builder.warnings.add(
          "With no header, the first two columns are the link and the rest are ignored",
          Malformed.quote(row.cell(2)) + " on line " + row.line());
    }
  }

  private void readLink(Row row) {
    String type = layout.type() < 0 ? "" : row.cell(layout.type()).toLowerCase(Locale.ROOT);
    if (type.equals("directed") || type.equals("undirected")) {
      builder.direction(type.equals("directed"), row.line());
    }
    builder.link(name(row.cell(layout.source())), name(row.cell(layout.target())), row.line());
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
}
