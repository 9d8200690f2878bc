package dev.reweave.topology.reach;

/** How other nodes get a message to a node. */
public enum Reach {
  /** It has an address, and keeps the connections of outbound-only neighbours. */
  RELAY,

  /** It has an address, but its agent is of a release that keeps no such connections. */
  DIRECT,

  /** It has no address, and opens every connection itself. */
  OUTBOUND_ONLY;

  public boolean canLink(Reach other) {
    return this == RELAY || other == RELAY || (this == DIRECT && other == DIRECT);
  }

  /** Why two nodes that cannot be linked cannot. */
  public static String obstacle(String one, Reach oneReach, String other, Reach otherReach) {
    if (oneReach == otherReach) {
      return "'%s' and '%s' are both outbound-only, so neither could connect to the other."
          .formatted(one, other);
    }
    return "'%s' is outbound-only, and '%s' is not known to run a release that keeps its connection."
        .formatted(oneReach == DIRECT ? other : one, oneReach == DIRECT ? one : other);
  }
}
