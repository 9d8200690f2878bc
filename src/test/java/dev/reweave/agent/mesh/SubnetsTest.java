package dev.reweave.agent.mesh;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reweave.agent.members.Claim;
import dev.reweave.host.IpPrefix;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SubnetsTest {
  /**
   * The members a and b offer in this order. A metric of 0 stands for one that Babel does not
   * reach.
   */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "accept-routes=true | 10.1.2.0/24 | 90 | 10.1.2.0/24 | 10 | a | 1",
        "accept-routes=true | 10.1.0.0/16 | 90 | 10.1.2.0/24 | 10 | a | 1",
        "accept-routes=true | 10.1.2.0/24 | 90 | 10.1.0.0/16 | 10 | a b | 0",
        "accept-routes=true | 10.1.2.0/24 | 0 | 10.1.0.0/16 | 10 | b | 0",
        "accept-routes=true | 10.1.2.0/24 | 0 | 10.1.2.0/24 | 0 | a | 1",
        "accept-routes=true | fd07::/48 | 90 | fd07:0:0:1::/64 | 10 | a | 1",
        "accept-routes-from=a,b | 10.1.2.0/24 | 90 | 10.1.2.0/24 | 10 | b | 0",
        "accept-routes-from=a,b | 10.1.0.0/16 | 10 | 10.1.2.0/24 | 90 | b a | 0",
        "accept-routes-from=a | 10.1.2.0/24 | 0 | 10.1.2.0/24 | 10 | a | 0",
        "accept-routes=false | 10.1.2.0/24 | 10 | 10.1.3.0/24 | 10 | '' | 0"
      })
  void givesEachSubnetToOneMember(
      String setting,
      String first,
      int toFirst,
      String second,
      int toSecond,
      String chosen,
      int faults) {
    MeshMember self = Members.member("self", setting);
    List<RemoteHost> hosts =
        Members.hostsOf(
            Members.contact("a", "routes=" + first), Members.contact("b", "routes=" + second));
    assertThat(
            new Subnets(self, hosts)
                .choose(metrics(hosts, toFirst, toSecond), List.of()).stream()
                    .map(offer -> offer.host().name())
                    .collect(Collectors.joining(" ")))
        .isEqualTo(chosen);
    assertThat(RosterFaults.of(self, hosts))
        .hasSize(faults)
        .allMatch(fault -> fault.startsWith("b offers"));
  }

  @Test
  void smallGainMovesNothing() {
    List<RemoteHost> hosts =
        Members.hostsOf(
            Members.contact("a", "routes=10.1.2.0/24"), Members.contact("b", "routes=10.1.2.0/24"));
    Subnets subnets = new Subnets(Members.member("self", "accept-routes-from=a,b"), hosts);
    List<Subnets.Offer> before = subnets.choose(metrics(hosts, 50, 60), List.of());
    assertThat(subnets.choose(metrics(hosts, 60, 50), before)).isEqualTo(before);
    assertThat(subnets.choose(metrics(hosts, 120, 50), before))
        .extracting(offer -> offer.host().name())
        .containsExactly("b");
  }

  private static Map<IpPrefix, Integer> metrics(List<RemoteHost> hosts, int... values) {
    return IntStream.range(0, values.length)
        .filter(at -> values[at] > 0)
        .boxed()
        .collect(
            Collectors.toMap(
                at ->
                    Members.NAMES.beacon(
                        hosts.get(at).key(),
                        IpPrefix.parse(
                                hosts.get(at).member().holds(Claim.Kind.SUBNET).orElseThrow())
                            .orElseThrow()),
                at -> values[at]));
  }
}
