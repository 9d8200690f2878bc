package dev.reweave.format.json;

import dev.reweave.format.building.TopologyBuilder;
import dev.reweave.format.text.Cells;
import dev.reweave.format.text.Malformed;
import dev.reweave.topology.Links;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import tools.jackson.core.JsonToken;

/**
 * The links of a JSON document. While every end is a whole number they are held back, since only
 * the nodes, which may come later, tell whether those are ids or positions.
 */
final class JsonLinks {
  private static final int HELD_BYTES = 18;

  private final TopologyBuilder builder;
  private final LongArrayList held = new LongArrayList();
  private final IntArrayList heldLines = new IntArrayList();
  private boolean holding = true;
  private boolean numericEnds;
  private boolean textEnds;
  private long count;
  private long numericCells;
  private long zerosOnDiagonal;

  JsonLinks(TopologyBuilder builder) {
    this.builder = builder;
  }

  void read(JsonCursor json) {
    add(JsonLink.read(json, column -> noteCell(json, column)));
  }

  void add(JsonLink link) {
    count++;
    numericEnds |= link.numericEnds() > 0;
    textEnds |= link.numericEnds() < 2;
    if (holding && (textEnds || !Cells.isWhole(link.source()) || !Cells.isWhole(link.target()))) {
      releaseAsIds();
    }
    if (!holding) {
      builder.link(link.source(), link.target(), link.line());
    } else if (held.size() == builder.limits.links()) {
      throw Malformed.exceeded("links", builder.limits.links(), "links");
    } else {
      builder.reserve(HELD_BYTES);
      held.add(Links.of(Cells.whole(link.source()), Cells.whole(link.target())));
      heldLines.add(link.line());
    }
  }

  /** Whether the list here gives the same links again, as the export for networkx does. */
  boolean areRepeatedBy(JsonCursor json) {
    if (!json.at(JsonToken.START_ARRAY)) {
      return false;
    }
    int index = 0;
    for (; json.parser().nextToken() != JsonToken.END_ARRAY; index++) {
      JsonLink link = JsonLink.read(json);
      if (!builder.hasLinkAt(index, link.source(), link.target())) {
        return false;
      }
    }
    return index == count;
  }

  boolean hasNumericEnds() {
    return numericEnds;
  }

  boolean hasTextEnds() {
    return textEnds;
  }

  /** Both ends of each link that is held back; none unless all ends are whole numbers. */
  IntStream heldEnds() {
    return IntStream.concat(
        held.longStream().mapToInt(Links::tail), held.longStream().mapToInt(Links::head));
  }

  /** Adds the links that were held back, with their ends as ids. */
  void releaseAsIds() {
    release(end -> builder.nodes.mention(String.valueOf(end), 1));
  }

  /** The same, where {@code nodeAt} gives the builder's node for each end. */
  void release(IntUnaryOperator nodeAt) {
    for (int at = 0; at < held.size(); at++) {
      long link = held.getLong(at);
      builder.link(
          nodeAt.applyAsInt(Links.tail(link)),
          nodeAt.applyAsInt(Links.head(link)),
          heldLines.getInt(at));
    }
    stopHolding();
  }

  /** Refuses lists that form a square of numbers with zeros on its diagonal. */
  void refuseMatrix() {
    if (count > 2 && numericCells == count * count && zerosOnDiagonal == count) {
      throw Malformed.at(
          1,
          "this seems to be an adjacency matrix without names. Give each link as a pair of names;"
              + " if each row is a link already, pass format=json.");
    }
  }

  private void noteCell(JsonCursor json, int column) {
    if (json.parser().currentToken().isNumeric()) {
      numericCells++;
      zerosOnDiagonal += column == count && Cells.decimal(json.parser().getString()) == 0 ? 1 : 0;
    }
  }

  private void stopHolding() {
    holding = false;
    held.clear();
    held.trim();
    heldLines.clear();
    heldLines.trim();
  }
}
