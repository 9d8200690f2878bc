package dev.reweave.format;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.reweave.Graphs;
import dev.reweave.Seeded;
import dev.reweave.TopologyFiles;
import dev.reweave.topology.NodeNames;
import dev.reweave.topology.Refusal;
import dev.reweave.topology.Topology;
import java.io.ByteArrayInputStream;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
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
import org.junit.jupiter.params.provider.EnumSource;

class WritingTest {
  private static final List<String> PIECES =
      List.of(
          "a", "b", "7", "07", "source", "target", "node1", "node2", "graph", " ", "\t", "\n", "\r",
          "\"", "'", "\\", ",", ";", "#", " # ", "%", "=", "-", "->", "@", "&amp;", "<", ">", "{",
          "[", "//", "é", "😀", "\u00A0", "\u0001", "\uFEFF");

  @ParameterizedTest
  @EnumSource(Format.class)
  void readsBackTheSameOrIsRefused(Format format) {
    AtomicInteger written = new AtomicInteger();
    Seeded.check(
        "round trips in " + format,
        1500,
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
            assertThat(format).isNotIn(Format.JSON, Format.NETJSON, Format.GML);
            return;
          }
          written.incrementAndGet();
          assertThat(TopologyFiles.read(bytes, ReadOptions.DEFAULT, Limits.DEFAULT).topology())
              .as(new String(bytes, UTF_8))
              .isEqualTo(topology);
        });
    assertThat(written).hasValueGreaterThan(50);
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
