package dev.reweave.format;

import static dev.reweave.format.Samples.text;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.reweave.Graphs;
import dev.reweave.TopologyFiles;
import dev.reweave.format.text.Format;
import dev.reweave.format.text.Limits;
import dev.reweave.format.text.ReadOptions;
import dev.reweave.refusal.ErrorCode;
import dev.reweave.refusal.Refusal;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URI;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** In these tables, ~ is a line end, ¬ a tab and ' a double quote. */
class ReadingTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '¦',
      quoteCharacter = '`',
      textBlock =
          """
                  x y~y x~x y~y z # note ¦ EDGELIST ¦ x-y x-y y-z ¦ mirror
                  % note~x#1¬x#2~~x#2 z ¦ EDGELIST ¦ x#1-x#2 x#2-z ¦
                  x y 1,5~y z 2,5 ¦ EDGELIST ¦ x-y y-z ¦ ignored
                  x y {}~y z {'w': 1, 'c': 2} ¦ EDGELIST ¦ x-y y-z ¦ ignored
                  [::1] [::2] ¦ EDGELIST ¦ [::1]-[::2] ¦
                  Links from east to west~x y~y z ¦ EDGELIST ¦ x-y y-z ¦ title
                  Weekly report¬~¬~x 1¬y~y¬z ¦ TSV ¦ x_1-y y-z ¦ title
              x y~y¬z~z¬w ¦ EDGELIST ¦ x-y y-z z-w ¦
              src_host,dst_host,start,end~x,y,1,2 ¦ CSV ¦ x-y ¦
          My network~x, y~y, z~z, x ¦ CSV ¦ x-y y-z z-x ¦ title
          #,Source,Target~1,x,y~2,y,z ¦ CSV ¦ x-y y-z ¦
          #x y~y z ¦ EDGELIST ¦ y-z ¦
          digraph { x -> y [dir=both] } ¦ DOT ¦ x>y ¦ arrowheads
                  Our mesh;;~;;~Cost;Dst Node;Src Node~1,5; y ;x~2;z;y~;; ¦ CSV ¦ x-y y-z ¦ title
                  sep=;~'x';'y'~'y';'z' ¦ CSV ¦ x-y y-z ¦ title
                  ,source,target,Type~0,x,y,Directed~1,y,x,directed ¦ CSV ¦ x>y y>x ¦
                  node1,node2~node2,node3 ¦ CSV ¦ node1-node2 node2-node3 ¦
                  node1,node2~x,y~y,z ¦ CSV ¦ x-y y-z ¦
                  left¬right~1¬2~2¬3 ¦ TSV ¦ 1-2 2-3 ¦
                  /* c */ strict digraph 'g' { rankdir=LR; node [shape=box] x:p -> {y z} -> w [label=<<b>i</b>>]; x -> y } ¦ DOT ¦ x>y x>z y>w z>w ¦ merged
                  graph { subgraph s { x; y } 10.0.0.1 -- subgraph s {}; 'l' + 'ong' -- x } ¦ DOT ¦ 10.0.0.1-x 10.0.0.1-y long-x ¦
                  Creator 'us' graph [ directed 1 node [ id 7 graphics [ id 1 ] ] edge [ source 7 target 'a&amp;b' ] ] ¦ GML ¦ 7>a&b ¦ not declared
                  ~<?xml version='1.0'?><graphml><graph edgedefault='directed'><node id='x'><graph><node id='y'/></graph></node><edge source='x' target='y' directed='false'/></graph></graphml> ¦ GRAPHML ¦ x-y ¦
                  {'type':'NetworkGraph','links':[{'source':'x','target':'y'}]} ¦ NETJSON ¦ x-y ¦
          """)
  void readsTheSameHoweverItIsSaved(String written, Format format, String links, String warning)
      throws IOException {
    for (String lineEnd : List.of("\n", "\r\n", "\r")) {
      String text = text(written).replace("\n", lineEnd);
      for (byte[] bytes :
          List.of(
              text.getBytes(UTF_8),
              ("\uFEFF" + text).getBytes(UTF_8),
              text.getBytes(StandardCharsets.UTF_16),
              ("\uFEFF" + text).getBytes(StandardCharsets.UTF_16LE),
              gzip(text.getBytes(UTF_8)))) {
        Reading reading = TopologyFiles.read(bytes, ReadOptions.DEFAULT, Limits.DEFAULT);
        assertThat(reading.topology()).isEqualTo(Graphs.of(links));
        assertThat(reading.format()).isEqualTo(format);
        assertThat(String.join(" ", reading.warnings()))
            .matches(warning == null ? "" : ".*" + warning + ".*");
      }
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '¦',
      quoteCharacter = '`',
      textBlock =
          """
              from,to~x,y~z ¦ Line 3: a link needs two names
              from,to~Doe, J.,y ¦ Line 2: the row has 3 cells
              x y~y z~New York z ¦ Line 3: 'New York z' is not two names
              from,to~'x,y~y,z ¦ Line 2: a quote
              x, y~y, z~z w ¦ Line 3: a link needs two names
          x -> y ¦ is not two names
              from,to,type~x,y,directed~y,z,undirected ¦ Line 3: the file mixes
              graph {~x -> y } ¦ Line 2: expected
              graph { rack-1 -- y } ¦ needs double quotes
              graph { x }~graph { y } ¦ Line 2: a second graph
              graph [~node [ id 1 ~node [ id 2 ] ] ¦ never closed
              graph [ edge [ source 1 ] ] ¦ has no
              <xgmml xmlns=''/> ¦ not GraphML
              <graphml>~<graph></graphml> ¦ Line 2: this is not valid XML
              `` ¦ no nodes
          """)
  void refusesWithCauseAndLine(String written, String words) {
    assertThatThrownBy(() -> TopologyFiles.read(text(written)))
        .hasMessageContaining(words)
        .hasFieldOrPropertyWithValue("code", ErrorCode.MALFORMED_TOPOLOGY);
  }

  @Test
  void otherEncodingIsReadOnlyWhenItIsNamed() {
    for (String charset : List.of("windows-1252", "UTF-16LE")) {
      byte[] bytes = "gävle €".getBytes(Charset.forName(charset));
      assertThatThrownBy(() -> TopologyFiles.read(bytes, ReadOptions.DEFAULT, Limits.DEFAULT))
          .hasMessageContaining("charset=");
      ReadOptions named =
          new ReadOptions(null, null, false, false, false, false, null, null, charset);
      assertThat(TopologyFiles.read(bytes, named, Limits.DEFAULT).topology())
          .isEqualTo(Graphs.of("gävle-€"));
    }
    assertThatThrownBy(
            () ->
                TopologyFiles.read(
                    new byte[] {(byte) 0xC3, (byte) 0xA4, ' ', 'b', '\n', (byte) 0xE4, ' ', 'b'},
                    ReadOptions.DEFAULT,
                    Limits.DEFAULT))
        .hasMessageContaining("Line 2");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "graph [ node [ id 1 label 'x' ] node [ id 2 label 'y' ] edge [ source 1 target 2 ] ]",
        "graph { 1 [label=x]; 2 [label='y']; 1 -- 2 [label=z] }",
        "{'nodes':[{'id':1,'label':'x'},{'id':2,'name':'y'}],'links':[[1,2]]}",
        "<graphml><key id='k' attr.name='label'/><graph><node id='1'><data"
            + " key='k'>x</data></node><node id='2'><data"
            + " key='g'><NodeLabel>y</NodeLabel></data></node><edge source='1'"
            + " target='2'/></graph></graphml>"
      })
  void labelsNameNodesUnlessTheyRepeat(String written) {
    ReadOptions byLabel = new ReadOptions(null, null, false, true, false, false);
    assertThat(
            TopologyFiles.read(text(written).getBytes(UTF_8), byLabel, Limits.DEFAULT).topology())
        .isEqualTo(Graphs.of("x-y"));
    assertThatThrownBy(
            () ->
                TopologyFiles.read(
                    text(written).replaceAll("\\by\\b", "x").getBytes(UTF_8),
                    byLabel,
                    Limits.DEFAULT))
        .hasMessageContaining("labelled 'x'");
  }

  @Test
  void optionsOverrideMergeAndTrim() {
    Reading reading =
        TopologyFiles.read(
            "graph { x--y; x--y; y--z; p--q }".getBytes(UTF_8),
            new ReadOptions(Format.DOT, true, false, false, true, true),
            Limits.DEFAULT);
    assertThat(reading.topology()).isEqualTo(Graphs.of("x>y y>z"));
    assertThat(reading.warnings()).hasSize(2);
  }

  @Test
  void xmlReadsNoExternalEntity(@TempDir Path folder) throws IOException {
    URI file = Files.writeString(folder.resolve("own.dtd"), "<!ENTITY name 'leaked'>").toUri();
    for (String doctype :
        List.of("SYSTEM '" + file + "'", "[<!ENTITY name SYSTEM '" + file + "'>]")) {
      byte[] xml =
          text("<!DOCTYPE graphml "
                  + doctype
                  + "><graphml><key id='k' attr.name='label'/><graph><node id='x'><data"
                  + " key='k'>&name;</data></node></graph></graphml>")
              .getBytes(UTF_8);
      assertThatThrownBy(
              () ->
                  TopologyFiles.read(
                      xml, new ReadOptions(null, null, false, true, false, false), Limits.DEFAULT))
          .isInstanceOf(Refusal.class)
          .hasMessageNotContaining("leaked");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '¦',
      quoteCharacter = '`',
      textBlock =
          """
          x y~y z~z w ¦ nodes
          x y~x y~x y~x y ¦ links
          x toolong ¦ name-length
          {'x':[[[[[]]]]]} ¦ depth
          graph {{{{{{}}}}}} ¦ depth
          graph [ a [ a [ a [ a [ ] ] ] ] ] ¦ depth
          <graphml><a><a><a><a/></a></a></a></graphml> ¦ depth
          """)
  void refusesWhatIsPastLimit(String written, String setting) {
    assertThatThrownBy(
            () ->
                TopologyFiles.read(
                    text(written).getBytes(UTF_8),
                    ReadOptions.DEFAULT,
                    new Limits(1000, 3, 3, 5, 4)))
        .hasMessageContaining("reweave.limits." + setting)
        .hasFieldOrPropertyWithValue("code", ErrorCode.TOO_LARGE);
  }

  @Test
  void gzipThatIsCutShortAnywhereSaysSo() throws IOException {
    byte[] whole = gzip("x y".getBytes(UTF_8));
    for (int length = 2; length < whole.length; length++) {
      byte[] start = Arrays.copyOf(whole, length);
      assertThatThrownBy(() -> TopologyFiles.read(start, ReadOptions.DEFAULT, Limits.DEFAULT))
          .hasMessage("The data is cut short. Send it again.");
    }
  }

  static byte[] gzip(byte[] plain) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (GZIPOutputStream out = new GZIPOutputStream(packed)) {
      out.write(plain);
    }
    return packed.toByteArray();
  }
}
