package dev.reweave.format.json;

import dev.reweave.format.building.TopologyBuilder;
import dev.reweave.format.text.Cells;
import dev.reweave.format.text.Malformed;
import dev.reweave.refusal.Refusal;
import dev.reweave.topology.Links;
import it.unimi.dsi.fastutil.ints.Int2IntMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonToken;

/** The nodes of a JSON document, which tell what the ends of its links point at. */
final class JsonNodes {
  private final TopologyBuilder builder;
  private final IntArrayList byPosition = new IntArrayList();

  /** Nodes with a name and no id wait for the links, which show what they are known by. */
  private final List<Named> withoutId = new ArrayList<>();

  private record Named(String name, @Nullable String dialectId) {
    String key() {
      return dialectId == null ? name : dialectId;
    }
  }

  JsonNodes(TopologyBuilder builder) {
    this.builder = builder;
  }

  void read(JsonCursor json) {
    if (json.at(JsonToken.START_OBJECT)) {
      add(JsonObject.readNode(json));
    } else {
      notePosition(builder.nodes.declare(json.name(), null, json.line()));
    }
  }

  void add(JsonObject node) {
    String label = node.label == null ? node.name : node.label;
    if (node.id != null) {
      notePosition(builder.nodes.declare(node.id, label, node.line));
    } else if (node.name != null) {
      refuseMoreThanLimit(withoutId.size());
      withoutId.add(new Named(builder.nodes.keptName(node.name, node.line), keptId(node)));
    } else if (node.dialectId != null) {
      notePosition(
          builder.nodes.declareNumbered(
              node.dialectId, label == null ? node.dialectLabel : label, node.line));
    } else {
      throw Malformed.at(node.line, "a node has neither an 'id' nor a 'name'.");
    }
  }

  /** Settles the links that were held back, and declares the nodes that waited for them. */
  void resolveEnds(JsonLinks links) {
    if (withoutId.isEmpty() && links.heldEnds().findAny().isPresent()) {
      resolveNumbers(links);
      return;
    }
    links.releaseAsIds();
    refuseDisguisedPositions();
    long byDialectId = linkedCount(Named::key);
    if (byDialectId > linkedCount(Named::name)
        && (links.hasTextEnds() || byDialectId + byPosition.size() == builder.nodes.count())) {
      withoutId.forEach(node -> builder.nodes.declareNumbered(node.key(), node.name(), 1));
    } else if (links.hasNumericEnds() && !withoutId.isEmpty()) {
      declareByPosition(links);
    } else {
      withoutId.forEach(node -> builder.nodes.declare(node.name(), node.name(), 1));
    }
  }

  private void resolveNumbers(JsonLinks links) {
    Int2IntMap byNumber = builder.nodes.nodesByNumber();
    if (links.heldEnds().allMatch(byNumber::containsKey)) {
      links.release(byNumber);
    } else if (endsArePositions(links, links.heldEnds().anyMatch(byNumber::containsKey))) {
      builder.warnings.add(
          "The ends of links are no ids, and are read as positions in the list of nodes");
      links.release(byPosition::getInt);
    } else {
      links.releaseAsIds();
    }
  }

  private boolean endsArePositions(JsonLinks links, boolean someAreIds) {
    int highest = links.heldEnds().max().orElseThrow();
    int size = byPosition.size();
    if (highest == size && size > 1 && !someAreIds) {
      throw outsideOf(size);
    }
    if (highest >= size) {
      return false;
    }
    if (someAreIds) {
      throw Malformed.at(
          1,
          "the ends of links could be ids or positions in the list of nodes. Write each end as its"
              + " node's id, in quotes.");
    }
    return true;
  }

  /** Ends such as "0" and 1.0 that touch no declared node were hardly meant as further nodes. */
  private void refuseDisguisedPositions() {
    int size = byPosition.size();
    if (size < 2 || !withoutId.isEmpty() || builder.nodes.count() <= size) {
      return;
    }
    List<String> ends =
        builder
            .links()
            .longStream()
            .flatMap(link -> LongStream.of(Links.tail(link), Links.head(link)))
            .distinct()
            .mapToObj(end -> builder.nodes.keys().get((int) end))
            .toList();
    if (ends.size() == builder.nodes.count() - size
        && ends.stream().mapToDouble(Cells::decimal).allMatch(end -> end >= 0 && end <= size)) {
      throw Malformed.at(
          1,
          "no link ends at a node's id. Write each end as an id, or as a position in whole numbers"
              + " without quotes.");
    }
  }

  private void declareByPosition(JsonLinks links) {
    if (links.hasTextEnds() || !byPosition.isEmpty()) {
      throw Malformed.at(
          1,
          "some nodes have no 'id', so numeric ends could be ids or positions. Give every node an"
              + " 'id'.");
    }
    builder.nodes.nameNodesByLabel();
    for (int position = 0; position < withoutId.size(); position++) {
      builder.nodes.declare(String.valueOf(position), withoutId.get(position).name(), 1);
    }
    if (builder.nodes.count() > withoutId.size()) {
      throw outsideOf(withoutId.size());
    }
  }

  private @Nullable String keptId(JsonObject node) {
    String id = node.dialectId;
    return id == null || id.isEmpty() ? null : builder.nodes.keptName(id, node.line);
  }

  private long linkedCount(Function<Named, String> key) {
    return withoutId.stream().map(key).filter(name -> builder.nodes.idOf(name) >= 0).count();
  }

  /** A node that is declared again takes a position too, and so needs memory of its own. */
  private void notePosition(int node) {
    builder.reserve(Integer.BYTES);
    byPosition.add(node);
  }

  private void refuseMoreThanLimit(int count) {
    if (count == builder.limits.nodes()) {
      throw Malformed.exceeded("nodes", builder.limits.nodes(), "nodes");
    }
  }

  private static Refusal outsideOf(int size) {
    return Malformed.at(
        1, "a link ends at a position outside the " + size + " nodes, which count from 0.");
  }
}
