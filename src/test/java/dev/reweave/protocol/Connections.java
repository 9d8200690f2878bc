package dev.reweave.protocol;

import dev.reweave.rules.Reach;

/** Which requests arrive, given where nodes are and which connections they keep (rules R1, R2). */
public final class Connections {
  private Connections() {}

  public static Reach reachOf(Node node) {
    return node.settings().self().reach();
  }

  public static boolean arrives(Node sender, String address, Node recipient) {
    return recipient.settings().self().address().equals(address)
        && (!address.isEmpty() || isKept(recipient, sender));
  }

  public static boolean isKept(Node outbound, Node relay) {
    Contact actual = relay.settings().self();
    return reachOf(relay) == Reach.RELAY
        && relay.isRelayOf(outbound.settings().self().key())
        && outbound.relays().stream()
            .anyMatch(
                known ->
                    known.key().equals(actual.key()) && known.address().equals(actual.address()));
  }
}
