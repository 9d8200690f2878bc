package dev.reweave.format.language;

import dev.reweave.format.building.TopologyBuilder;
import dev.reweave.format.text.Cells;
import dev.reweave.format.text.Malformed;
import dev.reweave.format.text.Row;

/** The nodes of a format that has no names, but a count: they are called 1, 2 and so on. */
record NumberedNodes(String formatName, int count) {
  /** Adds the nodes to a builder that is still empty, so that node n has the id n - 1. */
  static NumberedNodes declare(String formatName, int count, TopologyBuilder builder, int line) {
    if (count > builder.limits.nodes()) {
      throw Malformed.exceeded("nodes", builder.limits.nodes(), "nodes");
    }
    for (int number = 1; number <= count; number++) {
      builder.nodes.mention(String.valueOf(number), line);
    }
    return new NumberedNodes(formatName, count);
  }

  int idAt(Row row, int column) {
    int number = Cells.whole(row.cell(column));
    if (number < 1 || number > count) {
      throw Malformed.at(
          row.line(),
          "this "
              + formatName
              + " file has the nodes 1 to "
              + count
              + ", but the line is "
              + row.quoted()
              + ".");
    }
    return number - 1;
  }
}
