package dev.reweave.rules;

/** How other nodes get a message to a node. */
public enum Reach {
  /** It has an address, and keeps the connections of outbound-only neighbours. */
  RELAY,

  /** It has no address, and opens every connection itself. */
  OUTBOUND_ONLY;

  public static Reach of(String address) {
    return address.isEmpty() ? OUTBOUND_ONLY : RELAY;
  }

  public boolean canLink(Reach other) {
    return this == RELAY || other == RELAY;
  }

  /** Why two nodes that cannot be linked cannot. */
  public static String obstacle(String one, String other) {
    return "'%s' and '%s' are both outbound-only, so neither could connect to the other."
        .formatted(one, other);
  }
}
