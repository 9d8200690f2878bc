package dev.reweave.format;

import dev.reweave.topology.Links;
import dev.reweave.topology.Topology;
import java.io.IOException;
import java.io.Writer;
import java.util.regex.Pattern;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;

/** Writes GraphML and GEXF. */
record XmlTopologyWriter(Topology topology, XMLStreamWriter xml, boolean gexf) {
  /** XML has no such characters, or turns them into blanks in an attribute. */
  static final Pattern UNFIT = Pattern.compile("[\\x00-\\x1F\\uFFFE\\uFFFF]");

  static void write(Topology topology, boolean gexf, Writer out) throws IOException {
    try {
      new XmlTopologyWriter(
              topology, XMLOutputFactory.newDefaultFactory().createXMLStreamWriter(out), gexf)
          .write();
    } catch (XMLStreamException failed) {
      throw new IOException(failed.getMessage(), failed);
    }
  }

  private void write() throws XMLStreamException {
    xml.writeStartDocument("UTF-8", "1.0");
    start(gexf ? "gexf" : "graphml");
    xml.writeDefaultNamespace(
        gexf ? "http://www.gexf.net/1.2draft" : "http://graphml.graphdrawing.org/xmlns");
    if (gexf) {
      xml.writeAttribute("version", "1.2");
    }
    start("graph");
    xml.writeAttribute(
        gexf ? "defaultedgetype" : "edgedefault", topology.directed() ? "directed" : "undirected");
    if (gexf) {
      start("nodes");
    }
    for (String name : topology.names().asList()) {
      element("node", gexf ? new String[] {"id", name, "label", name} : new String[] {"id", name});
    }
    if (gexf) {
      xml.writeEndElement();
      start("edges");
    }
    int id = 0;
    for (long link : topology.links()) {
      element(
          "edge",
          "source",
          topology.names().name(Links.tail(link)),
          "target",
          topology.names().name(Links.head(link)));
      if (gexf) {
        xml.writeAttribute("id", String.valueOf(id++));
      }
    }
    xml.writeCharacters("\n");
    xml.writeEndDocument();
    xml.writeCharacters("\n");
    xml.flush();
  }

  private void start(String name) throws XMLStreamException {
    xml.writeCharacters("\n");
    xml.writeStartElement(name);
  }

  private void element(String name, String... attributes) throws XMLStreamException {
    xml.writeCharacters("\n  ");
    xml.writeEmptyElement(name);
    for (int at = 0; at < attributes.length; at += 2) {
      xml.writeAttribute(attributes[at], attributes[at + 1]);
    }
  }
}
