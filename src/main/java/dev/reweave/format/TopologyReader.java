package dev.reweave.format;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.reweave.format.building.TopologyBuilder;
import dev.reweave.format.json.JsonReader;
import dev.reweave.format.language.DimacsReader;
import dev.reweave.format.language.DotReader;
import dev.reweave.format.language.GmlReader;
import dev.reweave.format.language.MatrixMarketReader;
import dev.reweave.format.table.LinkTable;
import dev.reweave.format.table.PortNames;
import dev.reweave.format.text.Format;
import dev.reweave.format.text.Limits;
import dev.reweave.format.text.ReadOptions;
import dev.reweave.format.text.TextInput;
import dev.reweave.format.text.Warnings;
import dev.reweave.format.xml.XmlReader;
import dev.reweave.refusal.Refusal;
import dev.reweave.targets.Target;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.util.Set;
import java.util.function.LongConsumer;

/**
 * Reads a topology or a target from a stream, whose content tells its compression, encoding and
 * format.
 */
public final class TopologyReader {

  private static final Set<Format> TABLES = Set.of(Format.CSV, Format.TSV, Format.EDGELIST);

  private TopologyReader() {}

  /** Throws a {@link Refusal} that names the cause, and the line where there is one. */
  public static Reading read(InputStream input, ReadOptions options, Limits limits)
      throws IOException {
    return read(input, options, limits, bytes -> {});
  }

  /**
   * The same, telling {@code heap} how many more bytes it is about to need; that may throw to stop
   * it.
   */
  public static Reading read(
      InputStream input, ReadOptions options, Limits limits, LongConsumer heap) throws IOException {
    return TextInput.read(
        input, limits.bytes(), options.charset(), opened -> read(opened, options, limits, heap));
  }

  private static Reading read(
      TextInput opened, ReadOptions options, Limits limits, LongConsumer heap) throws IOException {
    Warnings warnings = new Warnings();
    BufferedReader text = opened.text();
    String preview = opened.preview();
    Format format = options.format() == null ? Sniffer.formatOf(preview) : options.format();
    TopologyBuilder builder = new TopologyBuilder(options, limits, warnings, heap);
    Target target = null;
    boolean byColumns = options.sourceColumn() != null || options.targetColumn() != null;
    if (byColumns && format != null && !TABLES.contains(format)) {
      throw Refusal.invalid(
          "sourceColumn and targetColumn are for tables, and this is " + format + ".");
    }
    switch (requireNonNullElse(format, Format.CSV)) {
      case JSON, NETJSON, NETWORKX -> {
        JsonReader json = new JsonReader(builder, options.format() != null);
        target = json.read(text);
        format = json.format();
      }
      case GRAPHML, GEXF -> format = XmlReader.read(text, builder);
      case GML -> new GmlReader(text, builder).read();
      case DOT -> new DotReader(text, builder).read();
      case MTX -> new MatrixMarketReader(text, builder).read();
      case DIMACS -> DimacsReader.read(text, builder);
      case CSV, TSV, EDGELIST -> format = LinkTable.read(opened, options, builder);
    }
    if (options.format() == null && !byColumns && target == null) {
      PortNames.refuse(builder.nodes.keys(), builder.links(), requireNonNull(format));
    }
    return new Reading(
        requireNonNull(format),
        target == null ? new Target.Whole(builder.finish()) : target,
        warnings.toList());
  }
}
