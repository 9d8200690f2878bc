package dev.reweave.format;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reweave.Graphs;
import dev.reweave.Seeded;
import dev.reweave.format.text.Format;
import dev.reweave.topology.Links;
import dev.reweave.topology.Topology;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/**
 * Files that would pass for a list of links, and lists that would pass for them. See {@link
 * Samples} for the notation.
 */
class LookalikesTest {
  @Cases(
      """
      1 2 3 4~2 1 3~3 1 2~4 1
      a b c~b c d~c d a~d a b
      1,2,3~2,1,4~3,1,4~4,2,3
      hub a b c~b x~c y
      a: b~b: c
      a¬b,c~b¬a~c¬a
      a 1~b {}~b 0
      0 1 1~1 0 0~1 0 0
      0;2,5;0~2,5;0;1~0;1;0
      0.0e+00¬1.0e+00¬0.0e+00~0.0e+00¬0.0e+00¬7.0e+00~3.0e+00¬0.0e+00¬0.0e+00
      0,1,2~0,4,4~4,0,0~4,0,0
      a 0 1 1~b 1 0 0~c 1 0 0
      ,x,y,z~a,1,0,2~b,0,1,3
          ,a,b~unit,ms,ms~a,0,1~b,1,0
      '','V1','V2','V3'~'1',0,1,1~'2',1,0,0~'3',1,0,0
      4 3~1 2~2 3~2 4
      3 3~a b~b c~c a
      5 2~0 1 9~1 2 9
      3 3 2~1 2 1~2 3 1
      3 2~1 2~2 1~2 3~3 2
      % ring~4 4~2 4~1 3~2 4~1 3
      3 2 001~2 7~1 7 3 9~2 9
      4 2 10 2~5 5 2~5 5 1 4~5 5~5 5 2
      4 3~2 4~1 4~~1 2
      a pp b c d~b pd c~e
      hub¬interacts with¬a~hub¬interacts with¬b
      a feeds b~b feeds c
      hub feeds a~hub feeds b~hub feeds c
      r0 feeds r1~r0 feeds r2
      1 feeds 2~2 feeds 3
      r0 r1 r2 r3
      a,b,c,d~b~c~d
      1 2 3~0 1 1~1 0 1~1 1 0
      '1' 5 6~'2' 6 7
      a 1 b~b -1 c
      1 pp 2~1 pp 3
      a,eth0,b,eth1~b,eth0,c,eth1
      (0, 0) (0, 1) {}~(0, 1) (1, 1) {}
      0,1,2~1,1,3~2,2,3~3,3,4
      from to~1 5 6~2 6 7
      0,hub,a~1,hub,b~2,hub,c~3,hub,d
      hub,de oak,de~hub,de elm,at
      start end~end x~x start
      source,target~target,x~x,source
      Caller,Callee~a,b~b,c~c,a
      % ours~*Network mesh~*Vertices 2~1 'a'~2 'b'~*Arcs~1 2
      ---~title: Mesh~---~%% ours~flowchart LR~a --> b
      graph TD;~a-->b;
      a -->|up| b~b -->|up| c
      links:~  - [a, b]
      nodedef>name,label~a,b~edgedef>node1,node2~a,b
      1 oak~2 elm~#~1 2
      """)
  void refusesByLineWhatIsNoStatedLayout(String written) {
    Samples.assertRefused(written, "Line ");
  }

  @Cases(
      """
      a b up~b c up ¦ EDGELIST ¦ a-b b-c
      1 2~2 3 7~3 4 ¦ EDGELIST ¦ 1-2 2-3 3-4
      0 1 1~1 2 1~2 0 1 ¦ EDGELIST ¦ 0-1 1-2 2-0
      oak,elm~x,y~y,z ¦ CSV ¦ oak-elm x-y y-z
      3 2~2 1~1 3 ¦ EDGELIST ¦ 3-2 2-1 1-3
      1,2,3~2,3,1~3,1,2 ¦ CSV ¦ 1-2 2-3 3-1
      a¬pp¬x~b¬pp¬y ¦ TSV ¦ a-pp b-pp
      start end~end x~x start ¦ EDGELIST ¦ start-end end-x x-start
      source,target~target,x~x,source ¦ CSV ¦ target-x x-source
      0,1,2~1,1,3~2,3,4~3,4,1 ¦ CSV ¦ 0-1 2-3 3-4
      """)
  void theOptionThatIsOfferedReadsTheFile(String written, Format format, String links) {
    Samples.assertRefused(written, "format=" + format.name().toLowerCase(Locale.ROOT));
    assertThat(Samples.read(written, Samples.as(format)).topology()).isEqualTo(Graphs.of(links));
  }

  @Cases(
      """
      1 2~2 3 ¦ 1-2 2-3
      0 1~1 0 ¦ 0-1
      2 1~1 0 ¦ 2-1 1-0
      2 3~3 4~4 5~5 2 ¦ 2-3 3-4 4-5 5-2
      0,1,0.8~1,2,0.7 ¦ 0-1 1-2
      1 gw 5~2 gw 8~3 gw 7 ¦ 1-gw 2-gw 3-gw
      My network~1 2 5~2 3 3 ¦ 1-2 2-3
      Topology of oak~oak elm~elm fir ¦ oak-elm elm-fir
      graph TD~TD x ¦ graph-TD TD-x
      edges:~a b~b c ¦ a-b b-c
      1 2~2 3~#~3 1 ¦ 1-2 2-3 3-1
      """)
  void plainListsStayPlain(String written, String links) {
    Samples.assertReads(written, links);
  }

  @Test
  void looksBeyondThePreview() {
    int size = 20_000;
    String ring =
        IntStream.range(0, size)
            .mapToObj(node -> node + " " + (node + 1) % size + "~")
            .collect(Collectors.joining());
    assertThat(Samples.read(ring).topology().linkCount()).isEqualTo(size);
    Samples.assertRefused(size + " " + size + "~" + ring, "count the nodes");
    Samples.assertRefused(("0 1 ".repeat(200) + "~").repeat(400), "matrix");
  }

  @Test
  void randomWeightedListsStayPlain() {
    Seeded.check(
        "weighted lists",
        1000,
        random -> {
          Topology graph =
              Graphs.connected(random, 8 + random.nextInt(30), random.nextInt(20), false);
          String separator = List.of(" ", ",", "¬", ";").get(random.nextInt(4));
          int heaviest = 1 + random.nextInt(20);
          List<String> rows = new ArrayList<>();
          for (long link : graph.links()) {
            rows.add(
                Links.tail(link)
                    + separator
                    + Links.head(link)
                    + separator
                    + (1 + random.nextInt(heaviest)));
          }
          Collections.shuffle(rows, random);
          Topology read = Samples.read(String.join("~", rows)).topology();
          assertThat(read.degrees()).containsExactlyInAnyOrder(graph.degrees());
        });
  }
}
