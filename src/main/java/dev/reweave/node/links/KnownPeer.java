package dev.reweave.node.links;

import dev.reweave.embed.Peer;
import dev.reweave.protocol.Contact;
import java.util.Map;

/** What a link handler sees of a contact. */
public record KnownPeer(String name, String key, String address, Map<String, String> attributes)
    implements Peer {
  public static Peer of(Contact contact) {
    return new KnownPeer(contact.name(), contact.key(), contact.address(), contact.attributes());
  }
}
