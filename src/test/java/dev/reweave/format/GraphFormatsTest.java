package dev.reweave.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.reweave.Graphs;
import dev.reweave.format.text.Format;
import dev.reweave.format.text.ReadOptions;
import org.junit.jupiter.api.Test;

/** GEXF, GML, Matrix Market, DIMACS and KONECT. See {@link Samples} for the notation. */
class GraphFormatsTest {
  @Cases(
      """
      <gexf><graph defaultedgetype='directed'><nodes><node id='a'><nodes><node id='b'/></nodes></node></nodes><edges><edge source='a' target='b'><attvalues/></edge></edges></graph></gexf> ¦ GEXF ¦ a>b
      <?xml version='1.0'?><gexf><graph defaultedgetype='directed'><edges><edge source='a' target='b' type='mutual'/></edges></graph></gexf> ¦ GEXF ¦ a>b b>a
      <gexf><graph defaultedgetype='directed'><edges><edge source='a' target='b' type='undirected'/></edges></graph></gexf> ¦ GEXF ¦ a-b
      %%MatrixMarket matrix coordinate real symmetric~% it's ours~3 3 3~2 1 .5~3 2 1E2~3 3 1 ¦ MTX ¦ 1-2 2-3
      %%MATRIXMARKET MATRIX COORDINATE INTEGER GENERAL~~2 2 2~1 2 4~2 1 0 ¦ MTX ¦ 1>2
      %%MatrixMarket matrix coordinate complex hermitian~2 2 1~2 1 0 1 ¦ MTX ¦ 1-2
      %%MatrixMarket matrix array real general~2 2~0~1~0~0 ¦ MTX ¦ 2>1
      %%MatrixMarket matrix array real symmetric~3 3~0~1~0~0~1~0 ¦ MTX ¦ 1-2 2-3
      %%MatrixMarket matrix array real skew-symmetric~3 3~0~1~-1 ¦ MTX ¦ 1-3 2-3
      c it's ours~c~p edge 3 4~e 1 2~e 2 1~c more~e 2 3~e 3 2 ¦ DIMACS ¦ 1-2 2-3
      p max 3 2~n 1 s~n 3 t~a 1 2 9~a 2 3 9 ¦ DIMACS ¦ 1>2 2>3
      p tw 3 2~1 2~2 3 ¦ DIMACS ¦ 1-2 2-3
      c d~p q~p c ¦ EDGELIST ¦ c-d p-q c-p
      % asym positive~% 2 2 2~1 2 1 99~2 1 1 98 ¦ EDGELIST ¦ 1>2 2>1
      % sym unweighted~3¬2~2¬1~1¬3 ¦ EDGELIST ¦ 1-2 2-3 1-3
      % asym links are left out~1 2 ¦ EDGELIST ¦ 1-2
      """)
  void reads(String written, Format format, String links) {
    Samples.assertReads(written, links);
    assertThat(Samples.read(written).format()).isEqualTo(format);
  }

  @Cases(
      """
      <gexf><graph><edges><edge source='a' target='b' type='directed'/>~<edge source='a' target='c'/></edges></graph></gexf> ¦ Line 2: the file mixes
      <gexf><graph/>~<graph/></gexf> ¦ Line 2: a second graph
      %%MatrixMarket matrix coordinate pattern general~2 3 1~1 3 ¦ not square
      %%MatrixMarket matrix coordinate pattern general~2 2 2~1 2 ¦ fewer entries
      %%MatrixMarket matrix coordinate pattern general~2 2 1~1 2~2 1 ¦ Line 4: this Matrix Market file has more
      %%MatrixMarket matrix coordinate pattern general~2 2 1~0 1 ¦ Line 3: this Matrix Market file has the nodes 1 to 2
      %%MatrixMarket vector coordinate real general~2 1~1 1 ¦ a Matrix Market file starts like
      p cnf 2 1~1 -2 0 ¦ DIMACS CNF
      p edge 4 3~e 1 2 ¦ announces 3 links, but has 1
      p edge 2 1~f 1 2 ¦ Line 2:
      % bip unweighted~1 1~1 2 ¦ bipartite KONECT
      % sym dynamic~1 2 +1 7~1 2 -1 8 ¦ dynamic KONECT
      """)
  void refuses(String written, String words) {
    Samples.assertRefused(written, words);
  }

  @Cases(
      """
      p edge 3 1~e 1 2
      %%MatrixMarket matrix coordinate pattern symmetric~3 3 1~2 1
      % sym unweighted~% 1 3 3~1 2
      """)
  void countedNodesNeedNoLinksButKeepTheLimit(String written) {
    assertThat(Samples.read(written).topology().names().asList()).containsExactly("1", "2", "3");
    assertThatThrownBy(() -> Samples.read(written.replace("3", "999999999")))
        .hasMessageContaining("reweave.limits.nodes");
  }

  @Cases(
      """
      graph [ node [ id 0 label 'x' ] node [ id 1 label 'y' ] edge [ source 0 target 1 ] ]
      <gexf><graph><nodes><node id='0' label='x'/><node id='1' label='y'/></nodes><edges><edge source='0' target='1'/></edges></graph></gexf>
      """)
  void warnsOfUnusedLabelsAndOfUnstatedDirection(String written) {
    Reading byId = Samples.read(written);
    assertThat(byId.topology()).isEqualTo(Graphs.of("0-1"));
    assertThat(byId.warnings()).singleElement().asString().contains("nodeKey=label", "0 is 'x'");
    Reading intoDirectedOverlay =
        Samples.read(written, new ReadOptions(null, null, true, true, false, false));
    assertThat(intoDirectedOverlay.topology()).isEqualTo(Graphs.of("x>y"));
    assertThat(intoDirectedOverlay.warnings())
        .singleElement()
        .asString()
        .contains("undirected by its specification");
  }

  @Test
  void gmlThatLosesNothingHasNoWarning() {
    assertThat(Samples.read("graph [ directed 1 node [ id 0 label '0' ] ]").warnings()).isEmpty();
  }

  @Test
  void symmetricEntryRunsBothWaysWhereDirectionIsAskedFor() {
    assertThat(
            Samples.read(
                    "%%MatrixMarket matrix coordinate pattern symmetric~2 2 1~2 1",
                    Samples.directed(true))
                .topology())
        .isEqualTo(Graphs.of("1>2 2>1"));
  }
}
