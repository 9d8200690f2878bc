package dev.reweave.agent.links;

import dev.reweave.protocol.Contact;
import java.util.Map;

/** What a link driver sees of a contact. The address is empty for an outbound-only node. */
public record Neighbour(String name, String key, String address, Map<String, String> attributes) {
  public static Neighbour of(Contact contact) {
    return new Neighbour(contact.name(), contact.key(), contact.address(), contact.attributes());
  }
}
