package dev.reweave.format.xml;

import dev.reweave.format.Format;
import dev.reweave.format.building.Malformed;
import dev.reweave.format.building.TopologyBuilder;
import javax.xml.stream.XMLStreamException;
import org.jspecify.annotations.Nullable;

/** Streams Gephi's GEXF, nested nodes included. */
final class GexfReader {
  private final XmlCursor xml;
  private final TopologyBuilder builder;
  private @Nullable Boolean directedByDefault;
  private boolean sawGraph;
  private int firstUntypedLine;

  GexfReader(XmlCursor xml, TopologyBuilder builder) {
    this.xml = xml;
    this.builder = builder;
  }

  void read() throws XMLStreamException {
    builder.undirectedUnlessStated(Format.GEXF);
    readChildren();
    if (firstUntypedLine > 0 && builder.knowsDirection()) {
      builder.direction(false, firstUntypedLine);
    }
    if (directedByDefault != null && !builder.knowsDirection()) {
      builder.direction(directedByDefault, 1);
    }
  }

  private void readChildren() throws XMLStreamException {
    while (xml.nextChild()) {
      switch (xml.name()) {
        case "graph" -> readGraph();
        case "nodes", "edges" -> readChildren();
        case "node" -> {
          builder.declareNumbered(xml.attribute("id"), xml.attribute("label"), xml.line());
          readChildren();
        }
        case "edge" -> readEdge();
        default -> xml.skip();
      }
    }
  }

  private void readGraph() throws XMLStreamException {
    if (sawGraph) {
      throw Malformed.secondGraph(xml.line());
    }
    sawGraph = true;
    directedByDefault = direction("defaultedgetype", null);
    if (xml.attribute("mode").equals("dynamic")) {
      builder.warnings.add("The graph changes over time, and the links of all times are read");
    }
    readChildren();
  }

  private void readEdge() throws XMLStreamException {
    int line = xml.line();
    int tail = builder.mention(xml.attribute("source"), line);
    int head = builder.mention(xml.attribute("target"), line);
    boolean mutual = xml.attribute("type").equals("mutual");
    Boolean directed = mutual ? directedByDefault : direction("type", directedByDefault);
    if (directed != null) {
      builder.direction(directed, line);
    } else if (firstUntypedLine == 0) {
      firstUntypedLine = line;
    }
    if (mutual) {
      builder.twoWayLink(tail, head, line);
    } else {
      builder.link(tail, head, line);
    }
    xml.skip();
  }

  private @Nullable Boolean direction(String attribute, @Nullable Boolean otherwise) {
    return xml.direction(attribute, "directed", "undirected|mutual", otherwise);
  }
}
