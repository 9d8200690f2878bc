package dev.reweave.format.table;

import dev.reweave.format.building.TopologyBuilder;
import dev.reweave.format.text.Cells;
import dev.reweave.format.text.Format;
import dev.reweave.format.text.Malformed;
import dev.reweave.format.text.ReadOptions;
import dev.reweave.format.text.Row;
import dev.reweave.format.text.TextInput;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a table as the links of a topology. */
public final class LinkTable implements Table.Pairs {
  private static final Pattern WEIGHT =
      Pattern.compile("(?i)(weight|value|cost|count|metric|capacity|distance|w)s?");

  /** What spreadsheets and people write for no node, and the arrows of other formats. */
  private static final Set<String> NO_NAMES =
      Set.of("#N/A", "#REF!", "#VALUE!", "#NAME?", "N/A", "n/a", "-", "?", "->", "--", "<->", "<-");

  private static final int MOST_COMMENTS = 1000;

  private static final Content LINKS =
      new Content() {
        @Override
        public String shapeOfRow() {
          return "two names with as many numbers as the other rows have";
        }

        @Override
        public boolean isValue(String cell) {
          return !Double.isNaN(entryOf(cell));
        }

        @Override
        public boolean needsValue() {
          return false;
        }

        @Override
        public int rankOfValueHeader(String header) {
          return WEIGHT.matcher(header).matches() ? 1 : 0;
        }
      };

  private final Table table;
  private final TopologyBuilder builder;
  private final Cables cables;
  private final HeaderWords.@Nullable Ends ports;
  private final int type;
  private final boolean doubting;

  /** The line of each comment, by the name with which it would start if it were a link. */
  private final Map<String, Integer> comments = new LinkedHashMap<>();

  private @Nullable FirstRow first;
  private @Nullable Row last;

  private int rows;

  private LinkTable(Table table, TopologyBuilder builder, boolean vouchedFor) {
    this.table = table;
    this.builder = builder;
    cables = new Cables(builder);
    Row header = table.layout() instanceof Columns columns ? columns.header : null;
    ports =
        header != null && table.layout() instanceof Columns columns
            ? HeaderWords.portsIn(header, columns.source, columns.target).orElse(null)
            : null;
    type = header == null ? -1 : HeaderWords.typeIn(header);
    doubting =
        !vouchedFor
            && header == null
            && table.layout() instanceof Columns columns
            && columns.source == 0;
  }

  /** Returns the format that it has found. */
  public static Format read(TextInput input, ReadOptions options, TopologyBuilder builder)
      throws IOException {
    KonectHeader konect = options.format() == null ? KonectHeader.in(input.preview()) : null;
    ReadOptions stated =
        konect == null || input.preview().contains(",") ? options : options.as(Format.EDGELIST);
    LinkTable links =
        new LinkTable(
            Table.open(input, stated, LINKS),
            builder,
            stated.format() != null || options.sourceColumn() != null);
    builder.countMirrorsAsOneLink();
    links.table.read(links, builder.warnings);
    links.finish(input.hasNoLineEnd());
    if (konect != null) {
      konect.applyTo(builder, links.rows);
    }
    return links.table.format();
  }

  @Override
  public void name(String name, int line) {
    builder.nodes.mention(table.nameIn(name), line);
  }

  @Override
  public void comment(Row row) {
    String start =
        table.separator() == Splitter.BLANKS ? row.cell(0).split("\\s", 2)[0] : row.cell(0);
    if (comments.size() < MOST_COMMENTS || builder.nodes.idOf(start) >= 0) {
      comments.putIfAbsent(start, row.line());
    }
  }

  private int nodeIn(String cell, Row row) {
    if (!row.startsQuoted() && cell.length() < 8 && NO_NAMES.contains(cell)) {
      throw Malformed.at(
          row.line(),
          Malformed.quote(cell)
              + " stands where a node's name belongs. Complete the row or delete it; if that is a"
              + " name, put both names in double quotes.");
    }
    if (!row.startsQuoted() && cell.contains(" # ")) {
      builder.warnings.add(
          "A # inside a row is part of a name, and starts no comment",
          () -> Malformed.quote(cell) + " on line " + row.line());
    }
    return builder.nodes.mention(table.nameIn(cell), row.line());
  }

  @Override
  public void pair(String source, String target, String value, Row row) {
    if (table.layout() instanceof Matrix) {
      readEntry(source, target, value, row);
      return;
    }
    String direction = row.cell(type).toLowerCase(Locale.ROOT);
    if (direction.equals("directed") || direction.equals("undirected")) {
      builder.direction(direction.equals("directed"), row.line());
    }
    int tail = nodeIn(source, row);
    int head = nodeIn(target, row);
    builder.link(tail, head, row.line());
    if (ports != null) {
      cables.add(tail, row.cell(ports.source()), head, row.cell(ports.target()));
    }
    if (!value.isEmpty() && !value.startsWith("#")) {
      builder.warnings.add(
          "With no header, two columns are the link and the rest are ignored",
          () -> Malformed.quote(value) + " on line " + row.line());
    }
    if (first != null) {
      first.see(source, target);
    } else if (doubting) {
      first = new FirstRow(row);
    }
    last = row;
    rows++;
  }

  private void readEntry(String source, String target, String cell, Row row) {
    double entry = entryOf(cell);
    if (Double.isNaN(entry)) {
      throw Malformed.at(
          row.line(),
          Malformed.quote(cell)
              + " is no entry of an adjacency matrix. Write 1 for a link, and 0 for none.");
    }
    name(source, row.line());
    if (entry != 0) {
      builder.link(table.nameIn(source), table.nameIn(target), row.line());
    }
    if (entry != 0 && entry != 1) {
      builder.warnings.add(
          "An entry other than 1 is taken for a weight, and is one link",
          () -> Malformed.quote(cell) + " on line " + row.line());
    }
  }

  private void finish(boolean hasNoLineEnd) {
    comments.forEach(
        (start, line) -> {
          if (builder.nodes.idOf(start) >= 0) {
            throw Malformed.at(
                line,
                "this could be a comment, or a link of the node "
                    + Malformed.quote(start)
                    + ". Delete the comment, or put the name in double quotes.");
          }
        });
    if (table.layout() instanceof Matrix matrix) {
      if (!matrix.isSquare()) {
        builder.warnings.add("Half of the matrix is empty, so it gives no direction");
      } else if (!builder.everyLinkHasMirror()) {
        builder.direction(true, matrix.firstLine());
        builder.warnings.add("The matrix is not symmetric, so its links are directed");
      }
    } else if (hasNoLineEnd && last != null && last.width() > 2 && !last.cell(2).startsWith("{")) {
      throw Malformed.at(
          1, last.quoted() + " could be several rows. If it is one, end it with a line end.");
    } else if (first != null) {
      first.refuseDoubtful(builder.nodes.count(), table.separator());
    }
  }

  /** The value of a cell, in which 0 is no link, or NaN if it has no place in a matrix. */
  private static double entryOf(String cell) {
    double value = Cells.decimal(cell);
    return !Double.isNaN(value)
        ? value
        : switch (cell.toLowerCase(Locale.ROOT)) {
          case "", "-", ".", "na", "nan", "inf", "false", "no" -> 0;
          case "x", "true", "yes" -> 1;
          default -> Double.NaN;
        };
  }
}
