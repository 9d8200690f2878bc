package dev.reweave.format.xml;

import dev.reweave.format.building.TopologyBuilder;
import dev.reweave.format.text.Format;
import dev.reweave.format.text.Malformed;
import dev.reweave.refusal.Refusal;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.xml.stream.XMLStreamException;
import org.jspecify.annotations.Nullable;

/** Streams Gephi's GEXF, nested nodes included. */
final class GexfReader {
  private final XmlCursor xml;
  private final TopologyBuilder builder;
  private @Nullable Boolean directedByDefault;
  private boolean sawGraph;
  private int firstUntypedLine;
  private @Nullable String time;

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
        case "spells" -> throw differentTimes(xml.line());
        case "node" -> {
          if (!timeOfElement().isEmpty()) {
            requireOneTime();
          }
          builder.nodes.declareNumbered(xml.attribute("id"), xml.attribute("label"), xml.line());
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

    readChildren();
  }

  private void readEdge() throws XMLStreamException {
    requireOneTime();
    int line = xml.line();
    int tail = builder.nodes.mention(xml.attribute("source"), line);
    int head = builder.nodes.mention(xml.attribute("target"), line);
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
    while (xml.nextChild()) {
      if (xml.name().matches("spells|slices")) {
        throw differentTimes(xml.line());
      }
      xml.skip();
    }
  }

  /** Links that only begin at different times all exist in the end. */
  private String timeOfElement() {
    return Stream.of("end", "endopen", "timestamp", "timestamps", "intervals")
        .map(xml::attribute)
        .collect(Collectors.joining());
  }

  private void requireOneTime() {
    if (time != null && !time.equals(timeOfElement())) {
      throw differentTimes(xml.line());
    }
    time = timeOfElement();
  }

  private static Refusal differentTimes(int line) {
    return Malformed.at(
        line,
        "this graph changes over time, and its parts belong to different times. Export the graph of"
            + " one moment.");
  }

  private @Nullable Boolean direction(String attribute, @Nullable Boolean otherwise) {
    return xml.direction(attribute, "directed", "undirected|mutual", otherwise);
  }
}
