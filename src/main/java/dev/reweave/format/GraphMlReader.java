package dev.reweave.format;

import static java.util.Objects.requireNonNullElse;

import java.io.BufferedReader;
import java.io.FilterReader;
import java.io.IOException;
import java.io.Reader;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.MissingResourceException;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;

/**
 * Streams GraphML, nested graphs included. It reads no DTD, and so no entity, internal or external.
 */
final class GraphMlReader {
  private final TopologyBuilder builder;
  private final XMLStreamReader xml;
  private final BoundedEventText eventText;
  private final int linesSkipped;

  /** The keys that hold a node's label; a lower rank wins. */
  private final Map<String, Integer> labelRanks = new HashMap<>();

  private int depth;
  private boolean sawGraph;

  private GraphMlReader(Reader text, TopologyBuilder builder, int linesSkipped)
      throws XMLStreamException {
    this.builder = builder;
    this.linesSkipped = linesSkipped;
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    // Newer JDKs count each &amp; against these, and without a DTD there is nothing else to count.
    factory.setProperty("jdk.xml.totalEntitySizeLimit", 0);
    factory.setProperty("jdk.xml.maxGeneralEntitySizeLimit", 0);
    eventText = new BoundedEventText(text);
    xml = factory.createXMLStreamReader(eventText);
  }

  static void read(BufferedReader text, TopologyBuilder builder) throws IOException {
    int linesSkipped = 0;
    text.mark(1);
    for (int first = text.read(); Chars.isBlank(first); first = text.read()) {
      linesSkipped += first == '\n' ? 1 : 0;
      text.mark(1);
    }
    text.reset();
    try {
      new GraphMlReader(text, builder, linesSkipped).readDocument();
    } catch (XMLStreamException broken) {
      if (broken.getNestedException() instanceof IOException failed) {
        throw failed;
      }
      throw Malformed.at(
          linesSkipped
              + (broken.getLocation() == null
                  ? 1
                  : Math.max(1, broken.getLocation().getLineNumber())),
          "this is not valid XML. "
              + String.valueOf(broken.getMessage()).replaceAll("(?s).*Message: ", ""));
    } catch (MissingResourceException unworded) {
      // The JDK lacks the message for some faults inside a DOCTYPE.
      throw Malformed.at(1, "this is not valid XML: " + unworded.getKey() + ".");
    }
  }

  private void readDocument() throws XMLStreamException {
    if (!nextChild() || !xml.getLocalName().equals("graphml")) {
      throw Malformed.at(
          line(), "this XML is not GraphML. Export the graph as GraphML, GML or CSV.");
    }
    while (nextChild()) {
      if (xml.getLocalName().equals("graph")) {
        if (sawGraph) {
          throw Malformed.secondGraph(line());
        }
        sawGraph = true;
        readGraph(null);
      } else {
        int rank =
            List.of("label", "name").indexOf(attribute("attr.name").toLowerCase(Locale.ROOT));
        if (xml.getLocalName().equals("key") && rank >= 0 && labelRanks.size() < 16) {
          labelRanks.put(attribute("id"), rank);
        }
        textOf(false);
      }
    }
    while (xml.hasNext()) {
      next();
    }
  }

  private void readGraph(@Nullable Boolean inherited) throws XMLStreamException {
    Boolean directed = direction("edgedefault", "directed", "undirected", inherited);
    int opened = line();
    while (nextChild()) {
      switch (xml.getLocalName()) {
        case "node" -> readNode(directed);
        case "edge" -> readEdge(direction("directed", "true|1", "false|0", directed));
        case "hyperedge" ->
            throw Malformed.at(line(), "a hyperedge is not a link. Replace it by edges.");
        default -> textOf(false);
      }
    }
    if (directed != null && depth == 1 && !builder.knowsDirection()) {
      builder.direction(directed, opened);
    }
  }

  private void readEdge(@Nullable Boolean directed) throws XMLStreamException {
    if (directed != null) {
      builder.direction(directed, line());
    }
    builder.link(attribute("source"), attribute("target"), line());
    while (nextChild()) {
      if (xml.getLocalName().equals("graph")) {
        readGraph(directed);
      } else {
        textOf(false);
      }
    }
  }

  private void readNode(@Nullable Boolean directed) throws XMLStreamException {
    int line = line();
    String id = attribute("id");
    String label = "";
    int bestRank = Integer.MAX_VALUE;
    while (nextChild()) {
      if (xml.getLocalName().equals("graph")) {
        readGraph(directed);
      } else {
        int rank = labelRanks.getOrDefault(attribute("key"), 2);
        String text = textOf(rank < 2).strip();
        if (rank < bestRank && !text.isEmpty()) {
          label = text;
          bestRank = rank;
        }
      }
    }
    builder.declare(id, label, line);
  }

  /**
   * Passes over the element here, and returns its text: all of it, or that of its first yEd label.
   */
  private String textOf(boolean all) throws XMLStreamException {
    StringBuilder text = new StringBuilder();
    boolean inLabel = false;
    for (int outside = depth - 1; depth > outside; ) {
      int event = next();
      if (event == XMLStreamConstants.START_ELEMENT || event == XMLStreamConstants.END_ELEMENT) {
        inLabel =
            event == XMLStreamConstants.START_ELEMENT
                && xml.getLocalName().equals("NodeLabel")
                && text.isEmpty();
      } else if ((all || inLabel)
          && event != XMLStreamConstants.COMMENT
          && xml.hasText()
          && text.length() < Chars.MAX_TOKEN) {
        text.append(xml.getText());
      }
    }
    return text.toString();
  }

  private boolean nextChild() throws XMLStreamException {
    int before = depth;
    while (depth == before && xml.hasNext()) {
      next();
    }
    return depth > before;
  }

  private int next() throws XMLStreamException {
    eventText.startEvent(line());
    int event = xml.next();
    depth +=
        event == XMLStreamConstants.START_ELEMENT
            ? 1
            : event == XMLStreamConstants.END_ELEMENT ? -1 : 0;
    if (depth > builder.limits.depth()) {
      throw builder.limits.tooDeep();
    }
    return event;
  }

  private @Nullable Boolean direction(
      String name, String yes, String no, @Nullable Boolean otherwise) {
    String value = attribute(name).strip().toLowerCase(Locale.ROOT);
    if (value.isEmpty()) {
      return otherwise;
    }
    if (!value.matches(yes + "|" + no)) {
      throw Malformed.at(line(), Malformed.quote(value) + " is no value for '" + name + "'.");
    }
    return value.matches(yes);
  }

  private String attribute(String name) {
    return requireNonNullElse(xml.getAttributeValue(null, name), "");
  }

  private int line() {
    return linesSkipped + Math.max(1, xml.getLocation().getLineNumber());
  }

  /**
   * The parser holds a whole tag or comment in memory, so it may read only so much for one event.
   */
  private static final class BoundedEventText extends FilterReader {
    private int left = Chars.MAX_TOKEN;
    private int line = 1;

    BoundedEventText(Reader source) {
      super(source);
    }

    void startEvent(int atLine) {
      left = Chars.MAX_TOKEN;
      line = atLine;
    }

    @Override
    public int read(char[] into, int offset, int length) throws IOException {
      if (left < 0) {
        throw Chars.tooLong(line);
      }
      int read = super.read(into, offset, length);
      left -= read;
      return read;
    }
  }
}
