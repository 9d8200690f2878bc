package dev.reweave.agent.mesh;

import java.util.List;
import java.util.SortedMap;

/**
 * What the mesh wants of a host, apart from each link's own state.
 *
 * @param addresses those of the member, each with its length
 * @param routing by the option of ip for its family
 * @param forwardsIpv4 whether replies must come back from a subnet. Otherwise IPv4 forwards only
 *     what comes from the mesh
 */
record HostState(
    String publicKey,
    int port,
    List<String> addresses,
    String tunnelAddress,
    SortedMap<String, Routing> routing,
    String filter,
    String birdConfiguration,
    boolean forwardsIpv4,
    List<LinkState> links) {
  static final String TABLE = "7710";
  static final int FIRST_PRIORITY = 7710;
  static final int TRANSIT_PRIORITY = FIRST_PRIORITY + 1;
  static final int LAST_PRIORITY = FIRST_PRIORITY + 3;

  /**
   * The least that IPv6 allows, and the same on every link, so that no path has a narrower part.
   */
  static final int MTU = 1280;

  static final int VXLAN_PORT = 9101;

  /**
   * The policy routing of one address family.
   *
   * @param guarded the prefixes whose packets are refused without a route, so that none leaves by
   *     the default route
   * @param rules by priority
   */
  record Routing(List<String> guarded, SortedMap<Integer, String> rules) {}
}
