package dev.reweave.format.table;

import dev.reweave.format.table.Rows.Row;
import dev.reweave.format.text.Cells;
import dev.reweave.topology.Links;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.function.IntUnaryOperator;

/**
 * Recognises METIS: a line of counts and flags, then a line of neighbours for each node. The
 * evidence is that those neighbours list each other.
 *
 * @param leadingValues the sizes and weights of a node, which stand before its neighbours
 * @param stride 2 where a weight follows each neighbour, and else 1
 */
record Metis(int nodes, int links, int leadingValues, int stride) {
  static void refuse(TableLayout layout) {
    TableSample sample = layout.sample();
    if (sample.size() < 3 || !sample.all(row -> row.cells().stream().allMatch(Cells::isWhole))) {
      return;
    }
    Row head = sample.row(0);
    if (head.width() < 2 || head.width() > 4 || !head.cell(2).matches("[01]{0,3}")) {
      return;
    }
    int flags = Math.max(0, Cells.whole(head.cell(2)));
    int weights = flags / 10 % 10 * Math.max(1, Cells.whole(head.cell(3)));
    Metis metis =
        new Metis(
            Cells.whole(head.cell(0)),
            Cells.whole(head.cell(1)),
            flags / 100 + weights,
            1 + flags % 10);
    TableSample body = sample.below(head);
    // An empty line is a node without links, but a comment is no node, and rows show neither.
    if (metis.describes(body, at -> at + 1)
        || metis.describes(body, at -> body.row(at).line() - head.line())) {
      throw layout.doubt(
          head, "this is a METIS file, which lists each node's neighbours. Write one link a row");
    }
  }

  private boolean describes(TableSample body, IntUnaryOperator nodeOfRow) {
    LongSet listed = new LongOpenHashSet();
    for (int at = 0; at < body.size(); at++) {
      Row row = body.row(at);
      int node = nodeOfRow.applyAsInt(at);
      if (node > nodes
          || row.width() < leadingValues
          || (row.width() - leadingValues) % stride != 0) {
        return false;
      }
      for (int column = leadingValues; column < row.width(); column += stride) {
        int neighbour = Cells.whole(row.cell(column));
        if (neighbour < 1 || neighbour > nodes || neighbour == node) {
          return false;
        }
        listed.add(Links.of(node, neighbour));
      }
    }
    int lastSeen = body.complete() ? nodes : nodeOfRow.applyAsInt(body.size() - 1);
    long[] checkable = listed.longStream().filter(link -> Links.head(link) <= lastSeen).toArray();
    return checkable.length > 0
        && Mirrors.areComplete(checkable)
        && (!body.complete() || listed.size() == 2L * links);
  }
}
