package dev.reweave.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.reweave.topology.ErrorCode;
import dev.reweave.topology.Links;
import dev.reweave.topology.NodeNames;
import dev.reweave.topology.Refusal;
import dev.reweave.topology.Topology;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.List;
import java.util.regex.Pattern;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.ObjectWriteContext;
import tools.jackson.core.json.JsonFactory;

/** Writes a topology so that it reads back as the same graph, or refuses before the first byte. */
public final class TopologyWriter {
  private TopologyWriter() {}

  public static void write(Topology topology, Format format, OutputStream output)
      throws IOException {
    Writer out = new BufferedWriter(new OutputStreamWriter(output, UTF_8), 1 << 16);
    switch (format) {
      case JSON -> writeJson(topology, out);
      case EDGELIST -> writeEdgeList(topology, out);
    }
    out.flush();
  }

  private static void writeJson(Topology topology, Writer out) {
    NodeNames names = topology.names();
    JsonGenerator json = new JsonFactory().createGenerator(ObjectWriteContext.empty(), out);
    json.writeStartObject()
        .writeBooleanProperty("directed", topology.directed())
        .writeBooleanProperty("multigraph", true);
    json.writeArrayPropertyStart("nodes");
    for (String name : names.asList()) {
      json.writeStartObject().writeStringProperty("id", name).writeEndObject();
    }
    json.writeEndArray().writeArrayPropertyStart("edges");
    for (long link : topology.links()) {
      json.writeStartObject()
          .writeStringProperty("source", names.name(Links.tail(link)))
          .writeStringProperty("target", names.name(Links.head(link)))
          .writeEndObject();
    }
    json.writeEndArray().writeEndObject().flush();
  }

  private static void writeEdgeList(Topology topology, Writer out) throws IOException {
    NodeNames names = topology.names();
    Pattern unfit = Pattern.compile("^[#%{\\[]|\\s");
    List<String> refused =
        names.asList().stream().filter(name -> unfit.matcher(name).find()).toList();
    if (!refused.isEmpty()) {
      throw Refusal.naming(
          ErrorCode.INVALID_REQUEST,
          "An edge list cannot hold the name {nodes}. Use format=json.",
          refused);
    }
    if (topology.directed() || topology.linkCount() == 0) {
      throw Refusal.invalid(
          "An edge list cannot hold a direction, or a node without links. Use format=json.");
    }
    for (long link : topology.links()) {
      out.write(names.name(Links.tail(link)) + " " + names.name(Links.head(link)) + "\n");
    }
  }
}
