package dev.reweave.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.reweave.Graphs;
import dev.reweave.format.text.ReadOptions;

/** Text that is not one table with links in front. See {@link Samples} for the notation. */
class ColumnsTest {
  private static ReadOptions columns(String source, String target) {
    return new ReadOptions(null, null, false, false, false, false, source, target, null);
  }

  @Cases(
      """
      5 2 4~3 4 0~0 3 10G 1us~1 3 10G 1us~2 4 10G 1us~3 4 10G 1us ¦ Line 1: '5 2 4' is not two names
      0 1 9 9~1 2 9 9~2 3 9 9~0 7 7 ¦ Line 4: '0 7 7' is not two names
      source,target~a,b~b,c~~name,room~a,attic~b,cellar ¦ Line 5: 'name room' could head a second table
      a,b~b,c~from,to~c,d ¦ Line 3: 'from to' is not two names
      1 ann~2 bob~3 cy~1 2~2 3 ¦ describe nodes
      kind,here,port,there,port~wg,a,0,b,0~wg,b,1,c,0~wg,c,1,a,1 ¦ sourceColumn and targetColumn
      2026-01-01,7,8~2026-01-02,8,9~2026-01-03,9,7~2026-01-04,7,6 ¦ sourceColumn and targetColumn
      ann,attic,admin~bob,cellar,guest~cy,hall,guest ¦ is not two names
      1 @x + bb¬-> <2> r0~2 @y + bb¬-> <1> <3> r0~3 @z + bb¬-> <2> r0 ¦ is not two names
      a:eth0,b:eth0~b:eth1,c:eth0~c:eth1,a:eth1 ¦ seem to be ports
      {'links': [['h', 'a-p1'], ['a-p2', 'b-p1'], ['b-p2', 'c-p1']]} ¦ seem to be ports
      0,1~5,6~6,7~7,5 ¦ header that pandas writes
      0,1~0,1~1,2~2,0 ¦ header that pandas writes
      0,1,2~1,2,0.5~0,2,1.5~2,3,1 ¦ header that pandas writes
      0,1,2~1,2,3~2,3,4~3,4,1 ¦ row numbers
      a,b,c,~0,1,1,a~1,0,0,b~1,0,0,c ¦ Line
      src_dc,dst_dc,src,dst,from,to~1,2,a,b,3,4 ¦ several columns of this header
      source,target~#1,hub~hub,a ¦ Line 2: '#1 hub' could be a comment
      a,b # old~b,c ¦ Line 1: 'a b # old' is not two names
      a,cb,d ¦ --data-binary
      1,32,4 ¦ could be several rows
      source,target~a,'b~b,c ¦ Line 2: a quote that opens here is never closed
      % sym unweighted~% 3 3 3~1 2~2 3 ¦ cut short
      <gexf><graph><edges><edge source='a' target='b' end='4'/><edge source='b' target='c'/></edges></graph></gexf> ¦ different times
      0 1 1 a~1 0 0 b~1 0 0 c ¦ matrix
      """)
  void refuses(String written, String words) {
    Samples.assertRefused(written, words);
  }

  @Cases(
      """
      side_a_device,side_a_name,side_b_device,side_b_name~a,e0,b,e0~b,e1,a,e1~b,e2,c,e0 ¦ a-b a-b b-c
      id,End A Hostname,End Z Hostname~x,a,b~y,b,c ¦ a-b b-c
      1 2 1¬100~2 3 1¬200 ¦ 1-2 2-3
      a b~c d~e f ¦ a-b c-d e-f
      source,target~a,b~~c,d~e,f ¦ a-b c-d e-f
      a,b~b,c~~c,d~d,e ¦ a-b b-c c-d d-e
      from,to~gw,Shelf # 4~gw,Shelf # 5 ¦ gw-Shelf_#_4 gw-Shelf_#_5
      source,source label,target,target label~a,Ann,b,Bob ¦ a-b
      | From | To |~|---|:-:|~| **a** | b |~| b | c | ¦ a-b b-c
      7|8|0|seen~8|9|-1|told ¦ 7-8 8-9
      0,1~1,2~2,0 ¦ 0-1 1-2 2-0
      """)
  void reads(String written, String links) {
    Samples.assertReads(written, links);
  }

  @Cases(
      """
      Our cables~kind;Here;There~wg;a;b~wg;b;c ¦ here ¦ THERE ¦ a-b b-c
      kind,here,there~wg,a,b~wg,b,c ¦ 2 ¦ 3 ¦ a-b b-c
      kind,here,there~wg,a,b~wg,b,c ¦ 2 ¦ there ¦ a-b b-c
      wg a x b~wg b y c~wg c z d more ¦ 2 ¦ 4 ¦ a-b b-c c-d
      source,target,up,down~1,2,a,b~3,4,b,c ¦ up ¦ down ¦ a-b b-c
      Type,x,y~Directed,a,b ¦ y ¦ x ¦ b>a
      """)
  void readsTheColumnsThatAreGiven(String written, String source, String target, String links) {
    assertThat(Samples.read(written, columns(source, target)).topology())
        .isEqualTo(Graphs.of(links));
  }

  @Cases(
      """
      x,y~a,b ¦ x ¦ z ¦ no row at the start has the columns 'x' and 'z'
      x,y~a,b ¦ 0 ¦ 1 ¦ its number from 1
      x,y~a,b ¦ x ¦ X ¦ make them differ
      x,y,z~a,b,c~d,e ¦ x ¦ z ¦ Line 3: a link needs two names
      {'edges': [['a', 'b']]} ¦ 1 ¦ 2 ¦ are for tables
      """)
  void refusesColumnsThatDoNotFit(String written, String source, String target, String words) {
    assertThatThrownBy(() -> Samples.read(written, columns(source, target)))
        .hasMessageContaining(words);
  }
}
