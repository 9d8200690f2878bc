package dev.reweave.embed;

import java.util.Map;

/**
 * A neighbour, as it has described itself. Check its attributes before use, since it chooses them.
 */
public interface Peer {
  String name();

  /** Its public key, which identifies it. */
  String key();

  /** The URL of its agent, or "" if it is outbound-only. */
  String address();

  Map<String, String> attributes();
}
