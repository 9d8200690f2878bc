package dev.reweave.format;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reweave.Graphs;
import dev.reweave.format.text.ReadOptions;

/** JSON as other tools write it. See {@link Samples} for the notation. */
class JsonDialectsTest {
  @Cases(
      """
      {'links':[{'source':'a','target':'b'},{'source':'b','target':'a'}],'type':'NetworkGraph'} ¦ a-b
      {'type':'NetworkGraph','directed':true,'links':[['a','b'],['b','a']]} ¦ a>b b>a
      {'type':'NetworkCollection','collection':[{'type':'NetworkRoutes','routes':[]},{'type':'NetworkGraph','links':[['a','b'],['b','a']]},{'type':'DeviceMonitoring'}]} ¦ a-b
      {'nodes':[{'node_id':'c0','hostname':'x'},{'node_id':'c1','hostname':'x'}],'links':[{'type':'vpn','source':'c0','target':'c1'}]} ¦ c0-c1
      {'nodes':[{'node_id':'c0','name':'x'},{'node_id':'c1','name':'y'}],'links':[['c0','c1']]} ¦ c0-c1
      {'nodes':[{'node_id':'c0','name':'x'},{'node_id':'c1','name':'y'}],'links':[['x','y']]} ¦ x-y
      {'nodes':[{'node_id':'c0','name':'x'},{'node_id':'c1','name':'y'}],'links':[[0,1]]} ¦ x-y
      {'version':1,'batadv':{'directed':false,'graph':[],'links':[{'source':1,'target':0}],'nodes':[{'id':'m','node_id':'c0'},{'id':'n'}]}} ¦ m-n
      {'nodes':[{'pub_key':'02','alias':''},{'pub_key':'03'}],'edges':[{'node1_pub':'02','node2_pub':'03','node1_policy':null},{'node1_pub':'02','node2_pub':'03'}]} ¦ 02-03 02-03
      {'data':{'name':'g'},'elements':{'nodes':[{'data':{'id':'a'},'position':{}}],'edges':[{'data':{'id':'e','source':'a','target':'b'}}]}} ¦ a-b
      {'elements':[{'group':'nodes','data':{'id':'a','source':'db'}},{'data':{'id':'e','source':'a','target':'b'}}]} ¦ a-b
      [{'data':{'id':'a'}},{'data':{'id':'b'}},{'data':{'source':'a','target':'b'}}] ¦ a-b
      {'elements':7,'nodes':[{'id':'a','data':{'id':{}}}],'links':[{'data':{'id':1,'source':'db'},'source':'a','target':'b'}]} ¦ a-b
      [{'source':'a','target':'b','data':{'id':'e'}}] ¦ a-b
      {'links':[{'source':0,'target':2},{'source':1,'target':2}],'nodes':[{'id':'a'},{'id':'b'},{'id':'c'}]} ¦ a-c b-c
      {'nodes':[{'id':70},{'id':80}],'links':[[0,1]]} ¦ 70-80
      {'nodes':[{'id':2},{'id':0},{'id':1}],'links':[[0,1],[1,2]]} ¦ 0-1 1-2
      {'nodes':[1,2],'links':[[1,2],[2,3]]} ¦ 1-2 2-3
      {'nodes':['00','01'],'links':[[0,1]]} ¦ 00-01
      {'edges':[['a','b']],'links':[['a','b']]} ¦ a-b
      [[0,1,5],[1,2,5],[2,0,5]] ¦ 0-1 1-2 2-0
      """)
  void reads(String written, String links) {
    Samples.assertReads(written, links);
  }

  @Cases(
      """
      {'collection':[{'links':[['a','b']]},~{'links':[['c','d']]}]} ¦ Line 2: this NetworkCollection holds a second graph
      {'nodes':[1,2,3],'links':[[0,1],[1,2]]} ¦ ids or positions
      {'nodes':['a','b'],'links':[[1,2]]} ¦ count from 0
          {'nodes':['a','b'],'links':[['0',1.0]]} ¦ no link ends at
      {'edges':[['a','b']],'links':[['a','c']]} ¦ second time
      [[0,1,1],[1,0,0],[1,0,0]] ¦ adjacency matrix
      """)
  void refuses(String written, String words) {
    Samples.assertRefused(written, words);
  }

  @Cases(
      """
      {'nodes':[{'node_id':'c0','hostname':'x'},{'node_id':'c1','hostname':'y'}],'links':[['c0','c1']]}
      {'nodes':[{'pub_key':'02','alias':'x'},{'pub_key':'03','alias':'y'}],'edges':[['02','03']]}
      {'elements':{'nodes':[{'data':{'id':'61','name':'x'}},{'data':{'id':'62','name':'y'}}],'edges':[['61','62']]}}
      """)
  void theirNamesAreLabels(String written) {
    assertThat(
            Samples.read(written, new ReadOptions(null, null, false, true, false, false))
                .topology())
        .isEqualTo(Graphs.of("x-y"));
  }
}
