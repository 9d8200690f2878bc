package dev.reweave.agent.mesh;

import dev.reweave.host.IpPrefix;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * All that the wanted state of a host depends on, besides its own settings.
 *
 * @param neighbours their keys
 */
record Surroundings(
    Set<String> neighbours,
    List<RemoteHost> hosts,
    List<Subnets.Offer> subnets,
    List<Call> calls,
    Forwarding.Own forwarding) {
  static final Surroundings NONE =
      new Surroundings(Set.of(), List.of(), List.of(), List.of(), Forwarding.Own.ALL);

  /** The agent's calls to a neighbour whose address lies in an accepted subnet. */
  record Call(IpPrefix address, int port, String userId) {}

  List<String> ipv4OfMembers() {
    return hosts.stream().flatMap(host -> Stream.ofNullable(host.ipv4())).toList();
  }
}
