package dev.reweave.format;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.reweave.Graphs;
import dev.reweave.Seeded;
import dev.reweave.TopologyFiles;
import dev.reweave.format.text.Format;
import dev.reweave.format.text.Limits;
import dev.reweave.format.text.ReadOptions;
import dev.reweave.refusal.Refusal;
import dev.reweave.topology.NodeNames;
import dev.reweave.topology.Topology;
import java.io.ByteArrayInputStream;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jgrapht.graph.DefaultEdge;
import org.jgrapht.graph.Pseudograph;
import org.jgrapht.nio.GraphImporter;
import org.jgrapht.nio.dot.DOTImporter;
import org.jgrapht.nio.gml.GmlImporter;
import org.jgrapht.nio.graphml.GraphMLImporter;
import org.jgrapht.util.SupplierUtil;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

class WritingTest {
  private static final List<String> PIECES =
      List.of(
          "a", "b", "7", "07", "source", "target", "node1", "node2", "graph", " ", "\t", "\n", "\r",
          "\"", "'", "\\", ",", ";", "#", " # ", "%", "=", "-", "->", "@", "&amp;", "<", ">", "{",
          "[", "//", "é", "😀", "\u00A0", "\u0001", "\uFEFF");

  @ParameterizedTest
  @EnumSource(
      mode = EnumSource.Mode.EXCLUDE,
      names = {"MTX", "DIMACS"})
  void readsBackTheSameOrIsRefused(Format format) {
    AtomicInteger written = new AtomicInteger();
    Seeded.check(
        "round trips in " + format,
        Seeded.upTo(1500),
        random -> {
          int variety = 2 + random.nextInt(PIECES.size() - 1);
          NodeNames names =
              NodeNames.of(
                  Stream.generate(
                          () ->
                              random
                                  .ints(1 + random.nextInt(2), 0, variety)
                                  .mapToObj(PIECES::get)
                                  .collect(Collectors.joining()))
                      .limit(4)
                      .collect(Collectors.toSet()));
          Topology topology =
              new Topology(
                  names,
                  random.nextBoolean(),
                  Graphs.connected(random, names.size(), 2, true).links());
          byte[] bytes;
          try {
            bytes = TopologyFiles.write(topology, format);
          } catch (Refusal refusal) {
            assertThat(refusal.detail()).contains("Use format=");
            assertThat(format).isNotIn(Format.JSON, Format.NETJSON, Format.NETWORKX, Format.GML);
            return;
          }
          written.incrementAndGet();
          assertThat(TopologyFiles.read(bytes, ReadOptions.DEFAULT, Limits.DEFAULT).topology())
              .as(new String(bytes, UTF_8))
              .isEqualTo(topology);
        });
    assertThat(written).hasValueGreaterThan(Seeded.upTo(50));
  }

  @ParameterizedTest
  @EnumSource(names = {"MTX", "DIMACS", "EDGELIST"})
  void numberedNodesReadBackTheSame(Format format) {
    Seeded.check(
        "numbered round trips in " + format,
        500,
        random -> {
          int size = 2 + random.nextInt(14);
          Topology topology =
              new Topology(
                  NodeNames.of(IntStream.rangeClosed(1, size).mapToObj(String::valueOf).toList()),
                  format != Format.EDGELIST && random.nextBoolean(),
                  Graphs.connected(random, size, random.nextInt(6), true).links());
          assertThat(
                  TopologyFiles.read(new String(TopologyFiles.write(topology, format), UTF_8))
                      .topology())
              .isEqualTo(topology);
        });
  }

  @ParameterizedTest
  @CsvSource({
    "MTX, 1-3",
    "DIMACS, 1-x",
    "MTX, 01-2",
    "EDGELIST, 10-9 2-3 3-4 4-5 5-6 6-7 7-8 8-9 2-4 2-5"
  })
  void refusesWhatWouldReadBackOtherwise(Format format, String links) {
    assertThatThrownBy(() -> TopologyFiles.write(Graphs.of(links), format))
        .hasMessageContaining("Use format=");
  }

  @Test
  void networkxFindsTheLinksUnderEitherName() {
    JsonNode written =
        new JsonMapper().readTree(TopologyFiles.write(Graphs.of("a#1-b a#1-b"), Format.NETWORKX));
    assertThat(written.get("links")).hasSize(2).isEqualTo(written.get("edges"));
    assertThat(written.at("/links/0/source").asString()).isEqualTo("a#1");
  }

  @Test
  void noCellBecomesFormula() {
    assertThat(new String(TopologyFiles.write(Graphs.of("=1+1>@x"), Format.CSV), UTF_8))
        .endsWith("\"'=1+1\",\"'@x\",Directed\n");
  }

  @Test
  void jgraphtReadsWhatIsWritten() {
    Map<Format, GraphImporter<Integer, DefaultEdge>> importers =
        Map.of(
            Format.DOT,
            new DOTImporter<>(),
            Format.GML,
            new GmlImporter<>(),
            Format.GRAPHML,
            new GraphMLImporter<>());
    importers.forEach(
        (format, importer) -> {
          Pseudograph<Integer, DefaultEdge> graph =
              new Pseudograph<>(SupplierUtil.createIntegerSupplier(), DefaultEdge::new, false);
          importer.importGraph(
              graph,
              new ByteArrayInputStream(TopologyFiles.write(Graphs.of("a-b a-b b-c"), format)));
          assertThat(graph.vertexSet().stream().map(graph::degreeOf))
              .as(format.name())
              .containsExactly(2, 3, 1);
        });
  }
}
