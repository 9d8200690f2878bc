package dev.reweave.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.reweave.format.table.Table;
import dev.reweave.format.text.Cells;
import dev.reweave.format.text.Chars;
import dev.reweave.format.text.Format;
import dev.reweave.format.text.Limits;
import dev.reweave.format.text.ReadOptions;
import dev.reweave.refusal.ErrorCode;
import dev.reweave.refusal.Refusal;
import dev.reweave.topology.Links;
import dev.reweave.topology.Topology;
import java.io.BufferedWriter;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.ObjectWriteContext;
import tools.jackson.core.json.JsonFactory;

/** Writes a topology so that it reads back as the same graph, or refuses before the first byte. */
public final class TopologyWriter {
  /** Anything that a reader could take for a separator, a quote, a comment or another format. */
  private static final Pattern UNFIT_FOR_EDGE_LIST =
      Pattern.compile(
          "(?iU)^([#%{\\[<*/]|(strict|di)?graph\\b|strict$)|[\\s\\p{Z}\\p{C},;|\"{\\[]");

  private static final Pattern UNFIT_FOR_DOT =
      Pattern.compile("(?<!\\\\)(\\\\\\\\)*+\\\\([\"\\r\\n]|\\z)");

  private static final Limits ANY_NAME =
      new Limits(Long.MAX_VALUE, Integer.MAX_VALUE, Integer.MAX_VALUE, Integer.MAX_VALUE, 1);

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
      case JSON, NETJSON, NETWORKX -> writer.writeJson();
      case GRAPHML, GEXF -> {
        writer.refuseNames(name -> XmlTopologyWriter.UNFIT.matcher(name).find());
        XmlTopologyWriter.write(topology, format == Format.GEXF, writer.out);
      }
      case GML -> writer.writeGml();
      case DOT -> writer.writeDot();
      case CSV -> writer.writeTable(",");
      case TSV -> writer.writeTable("\t");
      case EDGELIST -> writer.writeEdgeList();

      case MTX -> writer.writeMatrixMarket();
      case DIMACS -> writer.writeDimacs();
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
    json.writeEndArray();
    writeJsonLinks(json, netJson ? "links" : "edges");
    if (format == Format.NETWORKX) {
      writeJsonLinks(json, "links");
    }
    json.writeEndObject().flush();
  }

  private void writeJsonLinks(JsonGenerator json, String field) {
    json.writeArrayPropertyStart(field);
    for (long link : topology.links()) {
      json.writeStartObject()
          .writeStringProperty("source", name(Links.tail(link)))
          .writeStringProperty("target", name(Links.head(link)));
      if (format == Format.NETJSON) {
        json.writeNumberProperty("cost", 1);
      }
      json.writeEndObject();
    }
    json.writeEndArray();
  }

  private void writeMatrixMarket() throws IOException {
    refuseNamesOtherThanNumbers();
    int size = topology.nodeCount();
    out.write("%%MatrixMarket matrix coordinate pattern ");
    out.write(topology.directed() ? "general\n" : "symmetric\n");
    out.write(size + " " + size + " " + topology.linkCount() + "\n");
    for (long link : topology.links()) {
      int row = Cells.whole(name(Links.tail(link)));
      int column = Cells.whole(name(Links.head(link)));
      // A symmetric matrix keeps its entries below the diagonal.
      out.write(
          topology.directed() || row > column
              ? row + " " + column + "\n"
              : column + " " + row + "\n");
    }
  }

  private void writeDimacs() throws IOException {
    refuseNamesOtherThanNumbers();
    boolean arcs = topology.directed();
    out.write(
        (arcs ? "p sp " : "p edge ") + topology.nodeCount() + " " + topology.linkCount() + "\n");
    writeLinks(arcs ? "a " : "e ", this::name, " ", arcs ? " 1\n" : "\n");
  }

  /** Most tools want numbers as ids, so the names are labels, and nodeKey says so. */
  private void writeGml() throws IOException {
    out.write(
        "graph [\n  directed "
            + (topology.directed() ? 1 : 0)
            + "\n  multigraph 1\n  nodeKey \"label\"\n");
    writeNodes(node -> "  node [ id " + node + " label \"" + withEntities(name(node)) + "\" ]\n");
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
        node -> Table.quoted(name(node)),
        separator,
        separator + (topology.directed() ? "Directed\n" : "Undirected\n"));
  }

  private void writeEdgeList() throws IOException {
    if (topology.directed()) {
      throw Refusal.invalid(
          "An edge list cannot say that it is directed. Use format=csv or format=json.");
    }
    refuseLoneNodes();
    refuseNames(name -> UNFIT_FOR_EDGE_LIST.matcher(name).find() || !Table.isPlainName(name));
    if (!edgeListReadsBack()) {
      throw Refusal.invalid(
          "The start of this edge list would pass for a header or another format. Use format=csv.");
    }
    writeLinks("", this::name, " ", "\n");
  }

  /** Tries the reader on as many rows as it judges a layout by. */
  private boolean edgeListReadsBack() throws IOException {
    long[] links = topology.links();
    StringBuilder start = new StringBuilder();
    int rows = 0;
    for (; rows < links.length && start.length() < Chars.PREVIEW; rows++) {
      start.append(name(Links.tail(links[rows])) + " " + name(Links.head(links[rows])) + "\n");
    }
    // The first row could also count the rows beyond those.
    if (rows < links.length
        && Stream.of(Links.tail(links[0]), Links.head(links[0]))
            .map(node -> (long) Cells.whole(name(node)))
            .anyMatch(count -> count == links.length - 1 || 2 * count == links.length - 1)) {
      return false;
    }
    InputStream text = new ByteArrayInputStream(start.toString().getBytes(UTF_8));
    try {
      return rows == 0
          || TopologyReader.read(text, ReadOptions.DEFAULT, ANY_NAME).topology().linkCount()
              == rows;
    } catch (Refusal mistaken) {
      return false;
    }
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

  /** These formats have no names: their nodes are the numbers from 1 on. */
  private void refuseNamesOtherThanNumbers() {
    refuseNames(
        name ->
            name.startsWith("0")
                || !Cells.isWhole(name)
                || Cells.whole(name) > topology.nodeCount());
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

  private static String withEntities(String text) {
    StringBuilder escaped = new StringBuilder();
    text.codePoints()
        .forEach(
            code ->
                escaped.append(
                    code < ' ' || code > '~' || "\"&<>".indexOf(code) >= 0
                        ? "&#" + code + ";"
                        : Character.toString(code)));
    return escaped.toString();
  }
}
