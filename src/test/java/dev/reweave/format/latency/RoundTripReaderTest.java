package dev.reweave.format.latency;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.reweave.format.text.Limits;
import dev.reweave.refusal.Refusal;
import dev.reweave.topology.latency.RoundTripTable;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RoundTripReaderTest {
  private static RoundTripReader.Result read(String text) throws IOException {
    return RoundTripReader.read(
        new ByteArrayInputStream(text.replace('¶', '\n').getBytes(UTF_8)),
        null,
        Limits.DEFAULT,
        bytes -> {});
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        ",a,b,c¶a,0,12.5,¶b,12.5,0,30¶c,,30,0",
        "\uFEFFsite;a;b;c\r¶a;0;12,5;N/A\r¶b;12,5;0;30\r¶c;-;30;0\r¶",
        "\ta\tb\tc¶a¶b\t12.5 ms¶c\t\t30ms",
        ",a,b,c¶a,,12.5,¶b,,,30¶c,,,",
        ",a,b,c¶a,0,12.5,¶b,0,0,30¶c,,0,0",
        "from/to,c,a,b¶b,30,13,¶a,?,,12¶c,,,",
        "\"a\",\"b\",\"c\"¶\"a\",0,12.5,NA¶\"b\",12.5,0,30¶\"c\",NA,30,0",
        "   a  b  c¶a  0  12.5  -¶b  12.5  0  30¶c  -  30  0",
        "a,b,12.5¶b,c,30",
        "Pings of May¶¶rtt,from,to¶12.5,a,b¶30,b,c",
        "a,b,12¶b,a,13¶c,b,30¶a,c,",
        "sep=;¶source;target;rtt¶a;b;12,5 ms¶b;c;30 ms",
        "# pings¶a b 12,5¶b c 30 ms",
        "a,b,12.5 ms¶b,c,0.03 s",
        "when,run,from,to,Avg RTT (ms)¶17,4,a,b,12.5¶18,4,b,c,30",
        "src,dst,loss,stddev_ms,latency¶a,b,0,1,12.5¶b,c,0,2,30¶a,c,100,0,0",
        "Seen in May¶¶  a b c¶a - 12.5 -¶b - 30¶c -",
        "Site(s),a,b,c¶a,me,12.5,¶b,12.5,me,30¶c,,30,me",
        "a,b,c¶0,12.5,-¶12.5,0,30¶-,30,0",
        "|RTT (s)|a|b|c|¶|---|---|---|---|¶|**a**||0.0125||¶|b|||0.03|¶|c||||",
        ",from,to,delayMicros¶0,a,b,12500¶1,b,c,30000",
        "src|dst|min|avg|max¶a|b|1|12.5|99¶b|c|1|30|99",
        "from,to,rtt_us¶a,b,12500¶b,c,30000",
        "from,to,rtt,unit¶a,b,12500,us¶b,c,0.03,s¶a,c,N/A,s",
        "a b 0.0125 s¶b c 0.03 s",
        "# every 5 seconds¶a,b,12.5¶b,c,30",
        "# times in seconds¶from,to,rtt_ms¶a,b,12.5¶b,c,30"
      })
  void readsWhatPeopleSave(String text) throws IOException {
    RoundTripTable table = read(text).table();
    assertThat(table.names().asList()).containsExactly("a", "b", "c");
    assertThat(List.of(table.between(0, 1), table.between(2, 1), table.between(0, 2)))
        .containsExactly(12.5, 30.0, Double.NaN);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1,2,5¶2,3,7",
        "from,to,ms¶1,2,5¶2,3,7",
        ",1,2,3¶1,,5¶2,,,7",
        "id,1,2,3¶1,0,5,¶2,5,0,7¶3,,7,0"
      })
  void namesMayBeNumbers(String text) throws IOException {
    RoundTripTable table = read(text).table();
    assertThat(table.names().asList()).containsExactly("1", "2", "3");
    assertThat(List.of(table.between(0, 1), table.between(1, 2))).containsExactly(5.0, 7.0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "a,b,5¶b,c,-1|Line 2: the round trip '-1' is negative",
        "# in seconds¶from,to,rtt¶a,b,0.3|Line 1: this comment names another unit",
        "# RTT (us)¶a,b,300|Line 1: this comment names another unit",
        "from,to,rtt,loss¶a,b,125,0¶b,c,1|Line 3: only the row",
        "a,b,5¶b,c,7¶a,c,1e9|Line 3: the round trip '1e9' is over a minute",
        ",a,b¶a,0,slow¶b,1,0|Line 2: 'slow' is not a round trip",
        ",a,b¶a,0,12,5¶b,1,0|Line 2: the row 'a 0 12 5' does not fit",
        "a;b;1.5¶b;c;2,5|Line 2: some values have a comma",
        "a b 1,240¶b c 980|could group thousands",
        "a,b,0.2 s¶b,c,0.3|Line 2: some values have another unit",
        "a,b,<1¶a,c,4¶b,c,5|Line 1: '<1' is not",
        "from,to,rtt,latency¶a,b,1,2|several columns are headed",
        "from,to,rtt_ticks¶a,b,1|no column is headed",
        "a,b,5¶b,c,12,5|Line 2: 'b c 12 5' is not two names",
        "site,a,b,c¶a,0,#DIV/0!,3¶b,1,0,2¶c,3,2,0|Line 2: '#DIV/0!' is not a round trip",
        ",a,a¶a,1,2|Line 1: two columns have the name",
        "a,b¶b,c|Line 1: 'a b' is not two names and a round trip",
        "a,b,-¶b,c,?|has no round trip",
        "a,b,5¶,c,7|Line 2: a link needs two names"
      })
  void refusesByLine(String text, String message) {
    assertThatThrownBy(() -> read(text)).isInstanceOf(Refusal.class).hasMessageContaining(message);
  }

  @Test
  void readsWhatItWritesAndSpreadsheetsSeeText() throws IOException {
    String row = RoundTripWriter.row("=1+1", "#a, \"ö\"", 2.25);
    assertThat(row).startsWith("\"'=");
    RoundTripTable table = read(RoundTripWriter.HEADER + row).table();
    assertThat(table.names().asList()).containsExactlyInAnyOrder("=1+1", "#a, \"ö\"");
    assertThat(table.between(0, 1)).isEqualTo(2.25);
  }
}
