package dev.reweave.protocol;

import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;

/** A node, where to reach it, and what it says about itself. */
public record Contact(Identity id, String address, Map<String, String> attributes) {
  public Contact {
    attributes = Collections.unmodifiableMap(new TreeMap<>(attributes));
  }

  public String key() {
    return id.key();
  }

  public String name() {
    return id.name();
  }
}
