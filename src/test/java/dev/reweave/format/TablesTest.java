package dev.reweave.format;

/** Tables that need more than their first two columns. See {@link Samples} for the notation. */
class TablesTest {
  @Cases(
      """
      ,a,b,c~a,0,1,1~b,1,0,0~c,1,0,0 ¦ a-b a-c
      Our mesh~node;a;b;c~c;0,5;;~a;;2;0,5~b;2;; ¦ a-b a-c
      ¬a¬b~a¬0¬1~b¬0¬0 ¦ a>b
      'a' 'b' 'c'~'a' 0 1 0~'b' 1 0 1~'c' 0 1 0 ¦ a-b b-c
      a,b,c~0,1.0,0~1.0,0,1.0~0,1.0,0 ¦ a-b b-c
      ,a,b,c~a,,x,x~b,,,x~c,,, ¦ a-b a-c b-c
      ,0,1,2~0,0,1,0~1,1,0,1~2,0,1,0 ¦ 0-1 1-2
      ,start,end~start,0,1~end,1,0 ¦ start-end
      """)
  void readsMatrixWithNames(String written, String links) {
    Samples.assertReads(written, links);
  }

  @Cases(
      """
      ,0,1~0,a,b~1,b,c ¦ a-b b-c
      ,0,1~0,1,2~1,2,3 ¦ 1-2 2-3
      ,0,1,2~0,1,2,5~1,2,3,7~2,3,1,4 ¦ 1-2 2-3 3-1
      ¬caller¬callee~4¬a¬b~9¬a¬c ¦ a-b a-c
      '','V1','V2'~'1',7,8 ¦ 7-8
      'to' 'from' 'w'~'1' 7 8 0.5~'2' 8 9 2 ¦ 7-8 8-9
      from,to~1,a,b~2,a,c ¦ a-b a-c
      0,a,b~1,b,c ¦ a-b b-c
      index,caller,callee~0,5,6~1,5,7 ¦ 5-6 5-7
      id,u,v~1,5,6~2,6,7 ¦ 5-6 6-7
      0,1~a,b~b,c ¦ a-b b-c
      """)
  void skipsRowNumbers(String written, String links) {
    Samples.assertReads(written, links);
  }

  @Cases(
      """
      a,x b,y 1~b,y c,z 2 ¦ a,x-b,y b,y-c,z
      (0,0) (0,1)~(0,1) (1,1) ¦ (0,0)-(0,1) (0,1)-(1,1)
      New York,Los Angeles~Los Angeles,San Jose ¦ New_York-Los_Angeles Los_Angeles-San_Jose
      hub,rack 1,5~hub,rack 2,7 ¦ hub-rack_1 hub-rack_2
      """)
  void findsTheSeparator(String written, String links) {
    Samples.assertReads(written, links);
  }

  @Cases(
      """
      from,from_port,to,to_port~a,e1,b,e2~b,e3,a,e4 ¦ a-b a-b
      from,from_port,to,to_port~a,e1,b,e2~b,e2,a,e1 ¦ a-b
      Remote Port,Local Interface,Local Device,Remote Device~Gig 0/2,GigabitEthernet0/1,a,b~Gi0/1,Gi0/2,b,a ¦ a-b
      Device A,Port A,Device B,Port B~a,1,b,2~b,1,a,2~b,2,a,1 ¦ a-b a-b
      switch,port,neighbor,neighbor_port~a,e1,b,e1~b,e2,a,e2 ¦ a-b a-b
      a_device,z_device,a_port,z_port~a,b,e1,e1~b,a,e2,e2 ¦ a-b a-b
      from,from_port,to,to_port~a,e1,b,~b,e2,a, ¦ a-b
      """)
  void portsTellTwoCablesFromOne(String written, String links) {
    Samples.assertReads(written, links);
  }

  @Cases(
      """
      a b~b c~start end~c d ¦ a-b b-c start-end c-d
      a start~start end~end b ¦ a-start start-end end-b
      start end 5~end x 2 ¦ start-end end-x
      source,target~source,a~a,sink ¦ source-a a-sink
      host1 host2~host3 host4 ¦ host1-host2 host3-host4
      Router,Neighbor~a,b~b,c ¦ a-b b-c
      """)
  void tellsNamesFromHeaderWords(String written, String links) {
    Samples.assertReads(written, links);
  }

  @Cases(
      """
      ,a,b,c~a,0,1,1~b,1,0,0~c,1 ¦ Line 4: the row has too few
      ,a,b,c~a,0,1,1~b,1,0,0 ¦ no row for 'c'
          ,a,b,c~a,0,1,1~b,1,0,?~c,1,0,0 ¦ Line 3: '?' is no entry
          source,target,port ¦ no nodes
      """)
  void refusesWhatIsIncomplete(String written, String words) {
    Samples.assertRefused(written, words);
  }

  @Cases(
      """
      source,target,weight~oak,elm,1~elm,5~elm,fir,2 ¦ Line 3: only the row 'elm 5' has fewer cells
      source target~oak #3~#3 elm~elm oak ¦ Line 3: this could be a comment, or a link of the node '#3'
      source,target~# 3,elm~oak,# 3~elm,oak ¦ Line 2: this could be a comment
      source,target~oak,elm~elm,#N/A~fir,#N/A ¦ Line 3: '#N/A' stands where a node's name belongs
      ,oak,elm,Total~oak,0,1,1~elm,1,0,1~Total,1,1,2 ¦ Line 1: the last column, 'Total', seems to hold totals
      ash,fir,elm,oak,~1,0,1,0,oak~0,1,0,1,elm~1,0,1,0,fir~0,1,0,1,ash ¦ Line 1
      """)
  void refusesWhatWouldInventOrLoseNodes(String written, String cause) {
    Samples.assertRefused(written, cause);
  }
}
