package dev.reweave.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.reweave.Graphs;
import dev.reweave.TopologyFiles;
import dev.reweave.refusal.Refusal;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class JsonReaderTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          {'edges':[['a','b'],['b','a']]} | a-b a-b | 0
          [['007',7],[7,'7']] | 007-7 | 1
          {'links':[{'source':0,'target':1,'x':{}}],'nodes':[{'name':'p'},{'name':'q'}],'directed':true} | p>q | 0
          {'nodes':[{'name':'p'},{'name':'q'}],'links':[{'source':'q','target':'p'}]} | p-q | 0
          {'type':'NetworkGraph','nodes':[{'id':'a'},{'id':'a'}],'links':[{'source':'a','target':'b'}]} | a-b | 2
          {'edges':[[90071992547409931,90071992547409932,{'weight':1}]]} | 90071992547409931-90071992547409932 | 1
          """)
  void reads(String json, String links, int warnings) {
    Reading reading = TopologyFiles.read(json.replace('\'', '"'));
    assertThat(reading.topology()).isEqualTo(Graphs.of(links));
    assertThat(reading.warnings()).hasSize(warnings);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          {'edges':~[['a']]} | Line 2: a link needs both
          {'edges':[['a',null]]} | a node's name
          {'edges':[['a','']]} | empty
          {'edges':[['a','b']]}~~{} | Line 3: expected the end
          {'edges':[['a','b']],'links':[]} | second time
          {'nodes':[{'name':'p'}],'links':[[0,1]]} | position
          {'edges':[['a','b']],'shape':'ring'} | only one
          {'egdes':[]} | no 'edges'
          """)
  void refuses(String json, String words) {
    assertThatThrownBy(() -> TopologyFiles.read(json.replace('\'', '"').replace('~', '\n')))
        .isInstanceOf(Refusal.class)
        .hasMessageContaining(words);
  }
}
