package dev.reweave.format.xml;

import dev.reweave.format.building.TopologyBuilder;
import dev.reweave.format.text.Chars;
import dev.reweave.format.text.Format;
import dev.reweave.format.text.Malformed;
import java.io.BufferedReader;
import java.io.IOException;
import java.util.MissingResourceException;
import javax.xml.stream.XMLStreamException;

/** Hands XML to the reader that its root element calls for, and words the parser's faults. */
public final class XmlReader {
  private XmlReader() {}

  public static Format read(BufferedReader text, TopologyBuilder builder) throws IOException {
    int linesSkipped = 0;
    text.mark(1);
    for (int first = text.read(); Chars.isBlank(first); first = text.read()) {
      linesSkipped += first == '\n' ? 1 : 0;
      text.mark(1);
    }
    text.reset();
    try {
      XmlCursor xml = new XmlCursor(text, builder.limits, linesSkipped);
      Format format = readRoot(xml, builder);
      xml.skipToEnd();
      return format;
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

  private static Format readRoot(XmlCursor xml, TopologyBuilder builder) throws XMLStreamException {
    String root = xml.nextChild() ? xml.name() : "";
    if (root.equals("graphml")) {
      new GraphMlReader(xml, builder).read();
      return Format.GRAPHML;
    }
    if (root.equals("gexf")) {
      new GexfReader(xml, builder).read();
      return Format.GEXF;
    }
    throw Malformed.at(
        xml.line(), "this XML is not GraphML or GEXF. Export the graph as GraphML, GML or CSV.");
  }
}
