package dev.reweave.format.table;

import dev.reweave.format.table.Rows.Row;
import dev.reweave.format.text.Cells;
import dev.reweave.topology.Links;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * Recognises rows that each give a node and all its neighbours. No node starts two rows, and the
 * cells that a list of links would have for weights are nodes too.
 */
final class AdjacencyList {
  private static final Pattern NODE_AND_COLON = Pattern.compile("[^\\s:]++:(\\s.*)?");
  private static final Pattern BETWEEN_NAMES = Pattern.compile("[\\s,;|]++");

  /** Fewer weights are the names of all nodes by chance too often. */
  private static final int ROWS_FOR_COVER = 6;

  private AdjacencyList() {}

  static void refuse(TableLayout layout) {
    TableSample body = layout.body();
    if (layout.isPlain()
        && body.size() > 0
        && (body.all(row -> NODE_AND_COLON.matcher(row.cell(0)).matches())
            || isMultiline(body)
            || listsNeighbours(body)
            || packsNeighbours(body)
            || hasNeighboursForTitle(layout))) {
      throw layout.doubt(
          body.row(0),
          "this seems to be an adjacency list, with all the neighbours of a node in one row. Write"
              + " one link a row");
    }
  }

  /** networkx's other form has a node and its degree, and then a row for each neighbour. */
  private static boolean isMultiline(TableSample rows) {
    return Cells.isWhole(rows.row(0).cell(1))
        && rows.any(row -> row.cell(1).equals("{}") || row.cell(1).startsWith("{'"));
  }

  private static boolean listsNeighbours(TableSample rows) {
    List<String> further =
        rows.rows().stream().flatMap(row -> row.cells().stream().skip(2)).toList();
    if (further.isEmpty() || !rows.isDistinct(0) || rows.any(AdjacencyList::repeatsName)) {
      return false;
    }
    Set<String> names = namesIn(rows);
    long known = further.stream().filter(names::contains).count();
    if (further.stream().anyMatch(cell -> names.contains(cell) && Cells.isWord(cell))) {
      return !hasOneStrayRow(rows);
    }
    if (!rows.all(row -> row.cells().stream().allMatch(Cells::isWhole))) {
      return rows.any(row -> row.width() != rows.row(0).width() || rows.size() == 1)
          && rows.all(AdjacencyList::isNumberedAlike);
    }
    long widths = rows.rows().stream().mapToInt(Row::width).distinct().count();
    if (widths > 1) {
      return widths > 2 || 2 * known > further.size();
    }
    return listEachOther(rows)
        || (rows.size() >= ROWS_FOR_COVER && Set.copyOf(further).equals(rows.values(0)));
  }

  /** One long row among pairs more likely has a blank in a name, and is refused for that. */
  private static boolean hasOneStrayRow(TableSample rows) {
    TableSample odd = rows.where(row -> row.width() != 2);
    return rows.size() > 2
        && odd.size() == 1
        && !Cells.isNumber(odd.row(0).cell(2))
        && !odd.row(0).equals(rows.row(0));
  }

  /** As in "oak;elm,fir": the neighbours have a separator of their own. */
  private static boolean packsNeighbours(TableSample rows) {
    Set<String> nodes = rows.values(0);
    return nodes.size() == rows.size()
        && rows.any(
            row -> {
              List<String> parts = BETWEEN_NAMES.splitAsStream(row.cell(1)).toList();
              return parts.size() > 1 && !nodes.contains(row.cell(1)) && nodes.containsAll(parts);
            });
  }

  /** A long first row passes for a title, but most words of a title are no nodes. */
  private static boolean hasNeighboursForTitle(TableLayout layout) {
    Row top = layout.sample().row(0);
    Set<String> names = namesIn(layout.body());
    return top.line() < layout.firstLine()
        && layout.body().isDistinct(0)
        && 2 * top.cells().stream().skip(1).filter(names::contains).count() >= top.width();
  }

  private static boolean listEachOther(TableSample rows) {
    Map<String, Integer> positions = new HashMap<>();
    rows.rows().forEach(row -> positions.put(row.cell(0), positions.size()));
    long[] listed =
        rows.rows().stream()
            .flatMapToLong(
                row ->
                    row.cells().stream()
                        .skip(1)
                        .filter(name -> rows.complete() || positions.containsKey(name))
                        .mapToLong(
                            name ->
                                Links.of(
                                    positions.getOrDefault(row.cell(0), 0),
                                    positions.getOrDefault(name, rows.size()))))
            .toArray();
    return listed.length > 0
        && Mirrors.areComplete(listed)
        && (rows.complete() || rows.shareValue(0, 2));
  }

  private static Set<String> namesIn(TableSample rows) {
    Set<String> names = new HashSet<>(rows.values(0));
    names.addAll(rows.values(1));
    return names;
  }

  private static boolean isNumberedAlike(Row row) {
    return row.cells().stream().skip(1).allMatch(cell -> Cells.areNumberedAlike(row.cell(0), cell));
  }

  private static boolean repeatsName(Row row) {
    return Set.copyOf(row.cells()).size() < row.width();
  }
}
