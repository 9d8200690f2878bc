package dev.reweave.format.xml;

import dev.reweave.format.building.TopologyBuilder;
import dev.reweave.format.text.Malformed;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import javax.xml.stream.XMLStreamException;
import org.jspecify.annotations.Nullable;

/** Streams GraphML, nested graphs included. */
final class GraphMlReader {
  private final TopologyBuilder builder;
  private final XmlCursor xml;

  /** The keys that hold a node's label; a lower rank wins. */
  private final Map<String, Integer> labelRanks = new HashMap<>();

  private boolean sawGraph;

  GraphMlReader(XmlCursor xml, TopologyBuilder builder) {
    this.xml = xml;
    this.builder = builder;
  }

  void read() throws XMLStreamException {
    while (xml.nextChild()) {
      if (xml.name().equals("graph")) {
        if (sawGraph) {
          throw Malformed.secondGraph(xml.line());
        }
        sawGraph = true;
        readGraph(null);
      } else {
        int rank =
            List.of("label", "name").indexOf(xml.attribute("attr.name").toLowerCase(Locale.ROOT));
        if (xml.name().equals("key") && rank >= 0 && labelRanks.size() < 16) {
          labelRanks.put(xml.attribute("id"), rank);
        }
        xml.skip();
      }
    }
  }

  private void readGraph(@Nullable Boolean inherited) throws XMLStreamException {
    Boolean directed = xml.direction("edgedefault", "directed", "undirected", inherited);
    int opened = xml.line();
    while (xml.nextChild()) {
      switch (xml.name()) {
        case "node" -> readNode(directed);
        case "edge" -> readEdge(xml.direction("directed", "true|1", "false|0", directed));
        case "hyperedge" ->
            throw Malformed.at(xml.line(), "a hyperedge is not a link. Replace it by edges.");
        default -> xml.skip();
      }
    }
    if (directed != null && xml.depth() == 1 && !builder.knowsDirection()) {
      builder.direction(directed, opened);
    }
  }

  private void readEdge(@Nullable Boolean directed) throws XMLStreamException {
    if (directed != null) {
      builder.direction(directed, xml.line());
    }
    builder.link(xml.attribute("source"), xml.attribute("target"), xml.line());
    while (xml.nextChild()) {
      if (xml.name().equals("graph")) {
        readGraph(directed);
      } else {
        xml.skip();
      }
    }
  }

  private void readNode(@Nullable Boolean directed) throws XMLStreamException {
    int line = xml.line();
    String id = xml.attribute("id");
    String label = "";
    int bestRank = Integer.MAX_VALUE;
    while (xml.nextChild()) {
      if (xml.name().equals("graph")) {
        readGraph(directed);
      } else {
        int rank = labelRanks.getOrDefault(xml.attribute("key"), 2);
        String text = xml.textOf(rank < 2).strip();
        if (rank < bestRank && !text.isEmpty()) {
          label = text;
          bestRank = rank;
        }
      }
    }
    builder.nodes.declare(id, label, line);
  }
}
