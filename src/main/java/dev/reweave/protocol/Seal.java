package dev.reweave.protocol;

import java.util.List;

/**
 * A node's signature of its own contact, which lets anyone pass that contact on (rule C1).
 *
 * @param atStart the progress at the start that made the contact's revision
 * @param progress how often the node's links had changed when it signed
 * @param features what its agent can do
 */
record Seal(long atStart, long progress, List<String> features, String signature) {
  /** Every agent has these. One of release 0.1.0 uses them only with a peer that lists them. */
  private static final List<String> FEATURES =
      List.of("forwarded", "relay", "certificates", "fresh-proofs", "contacts");

  static Seal blank(long atStart, long progress) {
    return new Seal(atStart, progress, FEATURES, "");
  }
}
