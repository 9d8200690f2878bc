package dev.reweave.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.reweave.topology.ErrorCode;
import dev.reweave.topology.Links;
import dev.reweave.topology.Refusal;
import dev.reweave.topology.Topology;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.ObjectWriteContext;
import tools.jackson.core.json.JsonFactory;

/** Writes a topology so that it reads back as the same graph, or refuses before the first byte. */
public final class TopologyWriter {
  /** Anything that a reader could take for a separator, a quote, a comment or another format. */
  private static final Pattern UNFIT_FOR_EDGE_LIST =
      Pattern.compile(
          "(?iU)^([#%{\\[<*/]|(strict|di)?graph\\b|strict$)|[\\s\\p{Z}\\p{C},;|\"{\\[]");

  private static final Pattern UNFIT_FOR_XML =
      Pattern.compile("[\\x00-\\x08\\x0B\\x0C\\x0E-\\x1F\\uFFFE\\uFFFF]");
  private static final Pattern UNFIT_FOR_DOT =
      Pattern.compile("(?<!\\\\)(\\\\\\\\)*+\\\\([\"\\r\\n]|\\z)");

  private final Topology topology;
  private final Format format;
  private final Writer out;

  private TopologyWriter(Topology topology, Format format, Writer out) {
    this.topology = topology;
    this.format = format;
    this.out = out;
  }

  public static void write(Topology topology, Format format, OutputStream output)
      throws IOException {
    TopologyWriter writer =
        new TopologyWriter(
            topology, format, new BufferedWriter(new OutputStreamWriter(output, UTF_8), 1 << 16));
    switch (format) {
      case JSON, NETJSON -> writer.writeJson();
      case GRAPHML -> writer.writeGraphMl();
      case GML -> writer.writeGml();
      case DOT -> writer.writeDot();
      case CSV -> writer.writeTable(",");
      case TSV -> writer.writeTable("\t");
      case EDGELIST -> writer.writeEdgeList();
    }
    writer.out.flush();
  }

  private void writeJson() {
    boolean netJson = format == Format.NETJSON;
    JsonGenerator json =
        new JsonFactory().createGenerator(ObjectWriteContext.empty(), out).writeStartObject();
    if (netJson) {
      json.writeStringProperty("type", "NetworkGraph")
          .writeStringProperty("protocol", "static")
          .writeNullProperty("version")
          .writeNullProperty("metric");
    }
    json.writeBooleanProperty("directed", topology.directed())
        .writeBooleanProperty("multigraph", true)
        .writeArrayPropertyStart("nodes");
    for (String name : topology.names().asList()) {
      json.writeStartObject().writeStringProperty("id", name).writeEndObject();
    }
    json.writeEndArray().writeArrayPropertyStart(netJson ? "links" : "edges");
    for (long link : topology.links()) {
      json.writeStartObject()
          .writeStringProperty("source", name(Links.tail(link)))
          .writeStringProperty("target", name(Links.head(link)));
      if (netJson) {
        json.writeNumberProperty("cost", 1);
      }
      json.writeEndObject();
    }
    json.writeEndArray().writeEndObject().flush();
  }

  private void writeGraphMl() throws IOException {
    refuseNames(name -> UNFIT_FOR_XML.matcher(name).find());
    IntFunction<String> id = node -> '"' + withEntities(name(node), Character.MAX_CODE_POINT) + '"';
    out.write("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
    out.write("<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n");
    out.write(
        "  <graph edgedefault=\"" + (topology.directed() ? "directed" : "undirected") + "\">\n");
    writeNodes(node -> "    <node id=" + id.apply(node) + "/>\n");
    writeLinks("    <edge source=", id, " target=", "/>\n");
    out.write("  </graph>\n</graphml>\n");
  }

  /** Most tools want numbers as ids, so the names are labels, and nodeKey says so. */
  private void writeGml() throws IOException {
    out.write(
        "graph [\n  directed "
            + (topology.directed() ? 1 : 0)
            + "\n  multigraph 1\n  nodeKey \"label\"\n");
    writeNodes(
        node -> "  node [ id " + node + " label \"" + withEntities(name(node), '~') + "\" ]\n");
    writeLinks("  edge [ source ", String::valueOf, " target ", " ]\n");
    out.write("]\n");
  }

  private void writeDot() throws IOException {
    refuseNames(name -> UNFIT_FOR_DOT.matcher(name).find());
    IntFunction<String> id = node -> '"' + name(node).replace("\"", "\\\"") + '"';
    out.write(topology.directed() ? "digraph {\n" : "graph {\n");
    writeNodes(node -> "  " + id.apply(node) + ";\n");
    writeLinks("  ", id, topology.directed() ? " -> " : " -- ", ";\n");
    out.write("}\n");
  }

  private void writeTable(String separator) throws IOException {
    refuseLoneNodes();
    out.write(String.join(separator, "Source", "Target", "Type") + "\n");
    writeLinks(
        "",
        node ->
            (TableReader.FORMULA.matcher(name(node)).lookingAt() ? "\"'" : "\"")
                + name(node).replace("\"", "\"\"")
                + '"',
        separator,
        separator + (topology.directed() ? "Directed\n" : "Undirected\n"));
  }

  private void writeEdgeList() throws IOException {
    if (topology.directed()) {
      throw Refusal.invalid(
          "An edge list cannot say that it is directed. Use format=csv or format=json.");
    }
    refuseLoneNodes();
    refuseNames(
        name -> UNFIT_FOR_EDGE_LIST.matcher(name).find() || TableLayout.couldBeHeader(name));
    String start =
        Arrays.stream(topology.links())
            .limit(TopologyReader.PREVIEW)
            .mapToObj(link -> name(Links.tail(link)) + " " + name(Links.head(link)) + "\n")
            .collect(Collectors.joining());
    if (TableLayout.of(TopologyReader.wholeLines(start), null).firstLine() > 1) {
      throw Refusal.invalid(
          "The first row of this edge list would pass for a header. Use format=csv.");
    }
    writeLinks("", this::name, " ", "\n");
  }

  private void writeNodes(IntFunction<String> line) throws IOException {
    for (int node = 0; node < topology.nodeCount(); node++) {
      out.write(line.apply(node));
    }
  }

  private void writeLinks(String before, IntFunction<String> id, String between, String after)
      throws IOException {
    for (long link : topology.links()) {
      out.write(before + id.apply(Links.tail(link)) + between + id.apply(Links.head(link)) + after);
    }
  }

  private void refuseLoneNodes() {
    int[] degrees = topology.degrees();
    List<String> lone =
        IntStream.range(0, degrees.length)
            .filter(node -> degrees[node] == 0)
            .mapToObj(this::name)
            .toList();
    if (!lone.isEmpty()) {
      throw Refusal.naming(
          ErrorCode.INVALID_REQUEST,
          format + " cannot hold a node without links, such as {nodes}. Use format=json.",
          lone);
    }
  }

  private void refuseNames(Predicate<String> unfit) {
    List<String> refused = topology.names().asList().stream().filter(unfit).toList();
    if (!refused.isEmpty()) {
      throw Refusal.naming(
          ErrorCode.INVALID_REQUEST,
          format + " cannot hold the name {nodes}. Use format=json.",
          refused);
    }
  }

  private String name(int node) {
    return topology.names().name(node);
  }

  private static String withEntities(String text, int highestPlain) {
    StringBuilder escaped = new StringBuilder();
    text.codePoints()
        .forEach(
            code ->
                escaped.append(
                    code < ' ' || code > highestPlain || "\"&<>".indexOf(code) >= 0
                        ? "&#" + code + ";"
                        : Character.toString(code)));
    return escaped.toString();
  }
}
