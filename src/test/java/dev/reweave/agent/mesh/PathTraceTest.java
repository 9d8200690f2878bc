package dev.reweave.agent.mesh;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reweave.host.Program;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PathTraceTest {
  private final List<RemoteHost> hosts =
      Members.hostsOf(Members.contact("lime"), Members.contact("plum"), Members.contact("pear"));

  /**
   * The path to pear leads over lime and plum. So many hops report the limit, and the next may
   * answer as pear.
   */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "0 | false | end at the first hop, lime.",
        "0 | true | end at lime, which answers in its place",
        "1 | false | get as far as lime,",
        "2 | false | get as far as plum,",
        "2 | true | end at the hop after plum"
      })
  void namesTheHopWherePacketsEnd(int reporting, boolean answers, String words) throws Exception {
    FakeHost host = new FakeHost();
    host.pings =
        line -> {
          if (line.startsWith("ip")) {
            return new Program.Result(
                0,
                "fd00::1 via fe80::1 dev "
                    + MeshNames.linkTo(Members.keyOf("lime"))
                    + " table 7710");
          }
          int hops = Integer.parseInt(line.split(" ")[7]);
          return hops <= reporting
              ? new Program.Result(
                  1,
                  "From "
                      + hosts.get(hops - 1).transport()
                      + " icmp_seq=1 Time exceeded: Hop limit")
              : new Program.Result(answers ? 0 : 1, "");
        };
    assertThat(new PathTrace(host, hosts).causeOfSilence(hosts.get(2))).contains(words);
  }
}
