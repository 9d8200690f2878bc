package dev.reweave.agent.mesh;

import dev.reweave.host.IpPrefix;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;

/**
 * What the mesh wants of a host, apart from each link's own state.
 *
 * @param outer the WireGuard interface of the links
 * @param inner the one that encrypts from end to end
 * @param addresses those of the member, each with its length
 * @param routing lines for ip, by its option for their family
 * @param peers those of the inner interface, by their keys
 * @param hostNames the lines of its hosts file
 */
record HostState(
    Device outer,
    Device inner,
    List<String> prefixes,
    List<String> addresses,
    String tunnelAddress,
    String transportAddress,
    SortedMap<String, List<String>> routing,
    Filters filters,
    String birdConfiguration,
    Map<String, Peer> peers,
    List<String> hostNames) {
  /**
   * The least that IPv6 allows, and the same on every link, so that no path has a narrower part.
   */
  static final int MTU = 1280;

  /** With larger segments, the inner interface would have to send fragments. */
  static final int TCP_SEGMENT = 1140;

  static final int VXLAN_PORT = 9101;
  static final int INNER_PORT = 7710;

  /** Of the links' own packets. */
  static final int OUTER_MARK = 7710;

  /** Packets with this mark leave only once the filter has taken it off. */
  static final int HELD_MARK = 7711;

  /** A WireGuard interface. */
  record Device(String name, String publicKey, String privateKey, int port, int mark, int mtu) {
    @Override
    public String toString() {
      return name;
    }
  }

  /** WireGuard takes a peer's packets only from its allowed addresses. */
  record Peer(String endpoint, Set<IpPrefix> allowed, String boot) {}

  /** The texts of {@link Filter}. */
  record Filters(String main, String arp, String guard, List<String> forwarded) {}
}
