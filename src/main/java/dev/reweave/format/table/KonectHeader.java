package dev.reweave.format.table;

import dev.reweave.format.building.TopologyBuilder;
import dev.reweave.format.text.Cells;
import dev.reweave.format.text.Malformed;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The comments with which KONECT starts an edge list.
 *
 * @param linkCount -1 where the file has no line of counts, and the same for {@code nodeCount}
 */
record KonectHeader(boolean directed, int linkCount, int nodeCount) {
  private static final Pattern HEADER =
      Pattern.compile(
          "(?i)\\s*+%\\h*+(?<kind>sym|asym|bip)(\\h++(?<weights>\\w*(weighted|signed)|positive|dynamic))?\\h*+(\\R|$)"
              + "(\\s*+%\\h*+(?<links>\\d++)\\h++(?<nodes>\\d++))?");

  /** The header, or null if there is none. Kinds that are no list of links are refused. */
  static @Nullable KonectHeader in(String start) {
    Matcher header = HEADER.matcher(start);
    if (!header.lookingAt()) {
      return null;
    }
    if ("bip".equalsIgnoreCase(header.group("kind"))) {
      throw Malformed.at(
          1,
          "this is a bipartite KONECT file, whose two columns number different nodes. Give the two"
              + " sides different names, and pass format=edgelist.");
    }
    if ("dynamic".equalsIgnoreCase(header.group("weights"))) {
      throw Malformed.at(
          1,
          "this is a dynamic KONECT file, whose rows both add and remove links. Export the links of"
              + " one moment.");
    }
    return new KonectHeader(
        "asym".equalsIgnoreCase(header.group("kind")),
        Cells.whole(String.valueOf(header.group("links"))),
        Cells.whole(String.valueOf(header.group("nodes"))));
  }

  /** Completes a builder that holds the file's rows. Only the count shows nodes without links. */
  void applyTo(TopologyBuilder builder, int rows) {
    builder.direction(directed, 1);
    if (rows < linkCount) {
      throw Malformed.at(
          2,
          "this KONECT file announces "
              + linkCount
              + " links, but has "
              + rows
              + ". It seems to be cut short.");
    }
    if (builder.nodes.count() < nodeCount
        && builder.nodes.keys().stream()
            .mapToInt(Cells::whole)
            .allMatch(number -> number >= 1 && number <= nodeCount)) {
      for (int number = 1; number <= nodeCount; number++) {
        builder.nodes.mention(String.valueOf(number), 2);
      }
    }
  }
}
