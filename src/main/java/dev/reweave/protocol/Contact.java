package dev.reweave.protocol;

import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;

/**
 * A node, where to reach it, and what it says about itself.
 *
 * @param revision rises whenever the node may have changed its address or attributes
 */
public record Contact(Identity id, String address, Map<String, String> attributes, long revision) {
  public Contact {
    attributes = Collections.unmodifiableMap(new TreeMap<>(attributes));
  }

  /** A node that has yet to speak for itself. */
  public Contact(Identity id, String address) {
    this(id, address, Map.of(), 0);
  }

  public String key() {
    return id.key();
  }

  public String name() {
    return id.name();
  }
}
